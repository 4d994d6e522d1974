"""From scores to portfolios and their performance."""


rule form_portfolios:
    """Form every portfolio each month, and record its return, turnover and return net of costs."""
    input:
        scores=SCORES,
        code=code("form_portfolios"),
    output:
        PORTFOLIO_RETURNS,
    log:
        log_of("form_portfolios"),
    threads: 1
    resources:
        mem_mb=memory(4),
    params:
        settings=settings(*PORTFOLIOS, "portfolios.cost_bp"),
    script:
        "../../scripts/form_portfolios.py"
