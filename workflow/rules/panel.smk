"""From raw tables to one row for each company and month."""


rule compute_returns:
    """Compound delisting returns into stock returns, keep eligible stocks and value their companies."""
    input:
        stocks=raw("stocks"),
        delistings=raw("delistings"),
    params:
        settings=settings("source", "start", "end", "stocks"),
    output:
        stage("returns"),
    script:
        "../../scripts/panel/compute_returns.py"


rule link_accounts:
    """Link each set of annual accounts to a security through the CCM table."""
    input:
        accounts=raw("accounts"),
        links=raw("links"),
    params:
        settings=settings("start", "end", "link"),
    output:
        stage("linked"),
    script:
        "../../scripts/panel/link_accounts.py"


rule apply_lag:
    """Give each security-month the latest accounts that are past the six-month reporting lag."""
    input:
        returns=stage("returns"),
        linked=stage("linked"),
    params:
        settings=settings("source", "start", "end", "accounts"),
    output:
        stage("lagged"),
    script:
        "../../scripts/panel/apply_lag.py"


rule compute_ratios:
    """Compute, cap and winsorise the four ratios, and keep one share class for each company."""
    input:
        lagged=stage("lagged"),
        linked=stage("linked"),
    params:
        settings=settings("rulebook", "ratios", "score.weights"),
    output:
        stage("ratios"),
    script:
        "../../scripts/panel/compute_ratios.py"
