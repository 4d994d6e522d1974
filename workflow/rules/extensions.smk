"""What we add beside the paper's method."""

PARTS = SETTINGS.specifications.jobs
SPECIFICATIONS = [analysis(f"specifications_{part + 1}_of_{PARTS}") for part in range(PARTS)]
# Each is a target, and part of numbers.parquet.
EXTENSIONS = ["robustness", "placebo", "equilibrium", "further", "specifications"]


rule check_robustness:
    """Repeat the frontier with other scores, universes, periods and costs."""
    input:
        **study_inputs() | {name: stage(name) for name in ["ratios", "sector", "csci", "standards"]},
    params:
        settings=settings(*METHOD, "periods", "robustness"),
    output:
        analysis("robustness"),
    resources:
        mem_mb=memory(2),
    script:
        "../../scripts/extensions/check_robustness.py"


rule run_further_tests:
    """Take the score apart, vary the return tests, and test the paper's side claims and the months after it."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        linked=stage("linked"),
        controls=stage("controls"),
        factors=raw("factors"),
    params:
        settings=settings(*EVENT, *PORTFOLIOS, "score", "mapping", "inference", "bootstrap", "robustness.crises"),
    output:
        analysis("further"),
    resources:
        mem_mb=memory(2),
    script:
        "../../scripts/extensions/run_further_tests.py"


rule run_placebo:
    """Repeat the September 2023 split in every other month."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
    params:
        settings=settings(*EVENT),
    output:
        analysis("placebo"),
    script:
        "../../scripts/extensions/run_placebo.py"


rule run_specifications:
    """Run one part of the grid over the choices that the paper leaves open."""
    input:
        **study_inputs(),
    params:
        settings=settings(*METHOD, "specifications.grid"),
    output:
        analysis("specifications_{part}_of_{parts}"),
    wildcard_constraints:
        parts=str(PARTS),
    script:
        "../../scripts/extensions/run_specifications.py"


rule gather_specifications:
    """Put the grid's parts together, and give the range of its results."""
    input:
        parts=SPECIFICATIONS,
    output:
        analysis("specifications"),
    script:
        "../../scripts/extensions/gather_specifications.py"


rule solve_equilibrium:
    """Solve the model of section 3 on the largest stocks, with the estimated thresholds."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        mapping=analysis("mapping"),
        factors=raw("factors"),
    params:
        settings=settings("start", "end", "equilibrium", "event", "score", "standards", "benchmark", "screens"),
    output:
        analysis("equilibrium"),
    script:
        "../../scripts/extensions/solve_equilibrium.py"
