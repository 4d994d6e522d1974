"""From scores to portfolios and their performance."""


rule form_portfolios:
    """Form every portfolio each month, and record its return, turnover and return net of costs."""
    input:
        ratios=stage("ratios"),
        csci=stage("csci"),
        standards=stage("standards"),
    params:
        settings=settings("start", "end", *PORTFOLIOS, "portfolios.cost_bp"),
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
        returns=PORTFOLIO_RETURNS,
        factors=raw("factors"),
    params:
        settings=settings("start", "end", *PORTFOLIOS, "inference", "bootstrap"),
    output:
        analysis("performance"),
    script:
        "../../scripts/portfolios/measure_performance.py"
