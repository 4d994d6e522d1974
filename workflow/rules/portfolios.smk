"""From scores to portfolios and their performance."""


rule form_portfolios:
    """Form every portfolio each month, and record its return, turnover and return net of costs."""
    input:
        ratios=stage("ratios"),
        csci=stage("csci"),
        standards=stage("standards"),
        code=code("form_portfolios"),
    output:
        PORTFOLIO_RETURNS,
    log:
        log_of("form_portfolios"),
    threads: 2
    resources:
        mem_mb=memory(2),
    params:
        settings=settings("start", "end", *PORTFOLIOS, "portfolios.cost_bp"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/form_portfolios.py"


rule describe_portfolios:
    """Count each portfolio's holdings, and average their ratios and scores."""
    input:
        scores=SCORES,
        code=code("describe_portfolios"),
    output:
        analysis("characteristics"),
    log:
        log_of("describe_portfolios"),
    threads: 1
    resources:
        mem_mb=memory(4),
    params:
        settings=settings(*PORTFOLIOS),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/describe_portfolios.py"


rule measure_performance:
    """Measure returns, risk, factor loadings and costs, and bootstrap the Sharpe differences."""
    input:
        returns=PORTFOLIO_RETURNS,
        factors=raw("factors"),
        code=code("measure_performance"),
    output:
        analysis("performance"),
    log:
        log_of("measure_performance"),
    threads: 1
    resources:
        mem_mb=memory(3),
    params:
        settings=settings("start", "end", *PORTFOLIOS, "inference", "bootstrap"),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/measure_performance.py"
