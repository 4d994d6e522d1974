"""The paper's other analyses. Each stores numbers, by exhibit, row and column."""

EVENT = ["start", "end", "event", "standards", "benchmark", "screens", *HOLDING]


rule describe_scores:
    """Describe the sample and the distribution of its scores."""
    input:
        scores=SCORES,
        code=code("describe_scores"),
    output:
        analysis("descriptives"),
    log:
        log_of("describe_scores"),
    threads: 1
    resources:
        mem_mb=memory(3),
    params:
        settings=settings("periods"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/describe_scores.py"


rule map_standards:
    """Find the threshold τ_s that best imitates each standard, and measure how standards disagree."""
    input:
        scores=SCORES,
        code=code("map_standards"),
    output:
        analysis("mapping"),
    log:
        log_of("map_standards"),
    threads: 1
    resources:
        mem_mb=memory(3),
    params:
        settings=settings(*PORTFOLIOS, "mapping"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/map_standards.py"


rule compute_controls:
    """Compute book-to-market, profitability, asset growth, momentum and beta for each panel row."""
    input:
        ratios=stage("ratios"),
        linked=stage("linked"),
        accounts=raw("accounts"),
        stocks=raw("stocks"),
        delistings=raw("delistings"),
        factors=raw("factors"),
        code=code("compute_controls"),
    output:
        stage("controls"),
    log:
        log_of("compute_controls"),
    threads: 1
    resources:
        mem_mb=memory(3),
    params:
        settings=settings("start", "end", "stocks"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compute_controls.py"


rule run_fama_macbeth:
    """Regress next month's excess returns on the CSCI and controls, month by month."""
    input:
        scores=SCORES,
        controls=stage("controls"),
        factors=raw("factors"),
        code=code("run_fama_macbeth"),
    output:
        analysis("fama_macbeth"),
    log:
        log_of("run_fama_macbeth"),
    threads: 1
    resources:
        mem_mb=memory(2),
    params:
        settings=settings("start", "end", "inference"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/run_fama_macbeth.py"


rule study_event:
    """Compare the stocks that the September 2023 change admitted with those that passed before."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        factors=raw("factors"),
        code=code("study_event"),
    output:
        analysis("event"),
    log:
        log_of("study_event"),
    threads: 1
    resources:
        mem_mb=memory(2),
    params:
        settings=settings(*EVENT, "inference"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/study_event.py"


rule check_robustness:
    """Repeat the frontier with other scores, universes, periods and costs."""
    input:
        **study_inputs(),
        code=code("check_robustness"),
    output:
        analysis("robustness"),
    log:
        log_of("check_robustness"),
    threads: 1
    resources:
        mem_mb=memory(3.5),
    params:
        settings=settings(*METHOD, "periods", "robustness"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/check_robustness.py"
