"""From scores to portfolios and their performance."""


rule hold_portfolios:
    """Form each of the paper's portfolios every month, and record its return and turnover."""
    input:
        ratios=stage("ratios"),
        csci=stage("csci"),
        standards=stage("standards"),
    params:
        settings=settings("start", "end", *PORTFOLIOS),
    output:
        stage("gross_returns"),
    script:
        "../../scripts/portfolios/hold_portfolios.py"


rule form_portfolios:
    """Write the returns of the paper's portfolios and of the mandates, gross and net of costs, for users."""
    input:
        gross=[stage("gross_returns"), stage("mandate_returns")],
    params:
        settings=settings("portfolios.cost_bp"),
    output:
        PORTFOLIO_RETURNS,
    script:
        "../../scripts/portfolios/form_portfolios.py"


rule describe_portfolios:
    """Count each portfolio's holdings, and average their ratios and scores."""
    input:
        scores=SCORES,
    params:
        settings=settings(*PORTFOLIOS),
    output:
        analysis("characteristics"),
    script:
        "../../scripts/portfolios/describe_portfolios.py"


rule measure_performance:
    """Measure returns, risk, factor loadings and costs, and bootstrap the Sharpe differences."""
    input:
        returns=stage("gross_returns"),
        factors=raw("factors"),
    params:
        settings=settings("start", "end", *PORTFOLIOS, "portfolios.cost_bp", "inference", "bootstrap"),
    output:
        analysis("performance"),
    script:
        "../../scripts/portfolios/measure_performance.py"
