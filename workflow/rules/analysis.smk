"""The paper's other analyses. Each stores numbers, by exhibit, row and column."""

EVENT = ["start", "end", "event", "standards", "benchmark", "screens", *HOLDING]


rule describe_scores:
    """Describe the sample and the distribution of its scores."""
    input:
        scores=SCORES,
    params:
        settings=settings("periods"),
    output:
        analysis("descriptives"),
    script:
        "../../scripts/analysis/describe_scores.py"


rule map_standards:
    """Find the threshold τ_s that best imitates each standard, and measure how standards disagree."""
    input:
        scores=SCORES,
    params:
        settings=settings(*PORTFOLIOS, "mapping"),
    output:
        analysis("mapping"),
    script:
        "../../scripts/analysis/map_standards.py"


rule compute_controls:
    """Compute book-to-market, profitability, asset growth, momentum and beta for each panel row."""
    input:
        ratios=stage("ratios"),
        linked=stage("linked"),
        accounts=raw("accounts"),
        stocks=raw("stocks"),
        delistings=raw("delistings"),
        factors=raw("factors"),
    params:
        settings=settings("start", "end", "stocks", "ratios"),
    output:
        stage("controls"),
    script:
        "../../scripts/analysis/compute_controls.py"


rule run_fama_macbeth:
    """Regress next month's excess returns on the CSCI and controls, month by month."""
    input:
        scores=SCORES,
        controls=stage("controls"),
        factors=raw("factors"),
    params:
        settings=settings("start", "end", "inference"),
    output:
        analysis("fama_macbeth"),
    script:
        "../../scripts/analysis/run_fama_macbeth.py"


rule study_event:
    """Compare the stocks that the September 2023 change admitted with those that passed before."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        factors=raw("factors"),
    params:
        settings=settings(*EVENT, "inference"),
    output:
        analysis("event"),
    script:
        "../../scripts/analysis/study_event.py"
