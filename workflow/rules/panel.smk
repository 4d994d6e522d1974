"""From raw tables to one row for each company and month."""


rule compute_returns:
    """Compound delisting returns into stock returns, keep eligible stocks and value their companies."""
    input:
        stocks=raw("stocks"),
        delistings=raw("delistings"),
        code=code("compute_returns"),
    output:
        stage("returns"),
    log:
        log_of("compute_returns"),
    priority: 2
    threads: 2
    resources:
        mem_mb=memory(16),
    params:
        settings=settings("source", *READS["returns"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compute_returns.py"


rule link_accounts:
    """Link each set of annual accounts to a security through the CCM table."""
    input:
        accounts=raw("accounts"),
        links=raw("links"),
        code=code("link_accounts"),
    output:
        stage("linked"),
    log:
        log_of("link_accounts"),
    priority: 2
    threads: 2
    resources:
        mem_mb=memory(12),
    params:
        settings=settings(*READS["linked"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/link_accounts.py"


rule apply_lag:
    """Give each security-month the latest accounts that are past the six-month reporting lag."""
    input:
        returns=stage("returns"),
        linked=stage("linked"),
        code=code("apply_lag"),
    output:
        stage("lagged"),
    log:
        log_of("apply_lag"),
    threads: 2
    resources:
        mem_mb=memory(6),
    params:
        settings=settings(*READS["lagged"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/apply_lag.py"


rule compute_ratios:
    """Compute, cap and winsorise the four ratios, and keep one share class for each company."""
    input:
        lagged=stage("lagged"),
        linked=stage("linked"),
        code=code("compute_ratios"),
    output:
        stage("ratios"),
    log:
        log_of("compute_ratios"),
    threads: 2
    resources:
        mem_mb=memory(6),
    params:
        settings=settings(*READS["ratios"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compute_ratios.py"
