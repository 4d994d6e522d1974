"""Does the paper replicate, and if not, why?"""

PUBLISHED = package_file("replication/published.csv")
PARTS = SETTINGS.specifications.jobs
SPECIFICATIONS = [analysis(f"specifications_{part + 1}_of_{PARTS}") for part in range(PARTS)]
ANALYSES = ["descriptives", "mapping", "characteristics", "performance", "fama_macbeth", "event"]
ANALYSES += ["robustness", "checks", "audit", "placebo", "equilibrium"]


rule run_checks:
    """Check our market against the factor file's, the market value that is linked, and each ratio's coverage."""
    input:
        returns=stage("returns"),
        links=raw("links"),
        scores=SCORES,
        factors=raw("factors"),
        code=code("run_checks"),
    output:
        analysis("checks"),
    log:
        log_of("run_checks"),
    threads: 1
    resources:
        mem_mb=memory(1),
    params:
        settings=settings("source", "start", "end", "link", *HOLDING),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_checks.py"


rule run_audit:
    """Recompute the published figures with each audit switch on alone, and with all four."""
    input:
        **study_inputs(),
        published=PUBLISHED,
        code=code("run_audit"),
    output:
        analysis("audit"),
    log:
        log_of("run_audit"),
    priority: 1
    threads: 1
    resources:
        mem_mb=memory(4),
    params:
        settings=settings(*METHOD, "periods", "mapping", "event", "robustness.scores", "audit"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_audit.py"


rule run_placebo:
    """Repeat the September 2023 split in every other month."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        code=code("run_placebo"),
    output:
        analysis("placebo"),
    log:
        log_of("run_placebo"),
    threads: 1
    resources:
        mem_mb=memory(2),
    params:
        settings=settings(*EVENT),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_placebo.py"


rule run_specifications:
    """Run one part of the grid over the choices that the paper leaves open."""
    input:
        **study_inputs(),
        code=code("run_specifications"),
    output:
        analysis("specifications_{part}_of_{parts}"),
    log:
        log_of("run_specifications_{part}_of_{parts}"),
    priority: 1  # The longest jobs start first.
    threads: 1
    resources:
        mem_mb=memory(3),
    params:
        settings=settings(*METHOD, "specifications.grid"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_specifications.py"


rule solve_equilibrium:
    """Solve the model of section 3 on the largest stocks, with the estimated thresholds."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        mapping=analysis("mapping"),
        factors=raw("factors"),
        code=code("solve_equilibrium"),
    output:
        analysis("equilibrium"),
    log:
        log_of("solve_equilibrium"),
    threads: 1
    resources:
        mem_mb=memory(2),
    params:
        settings=settings("start", "end", "equilibrium", "event", "score", "standards", "benchmark", "screens"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/solve_equilibrium.py"


rule score_replication:
    """Gather every analysis, and hold it against the paper's figures and findings."""
    input:
        analyses=[*map(analysis, ANALYSES), *SPECIFICATIONS],
        published=PUBLISHED,
        code=code("score_replication"),
    output:
        NUMBERS,
    log:
        log_of("score_replication"),
    threads: 1
    resources:
        mem_mb=memory(1),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/score_replication.py"
