"""Breach risk, and portfolios that a fund could hold."""

WEIGHTS = f"{RESULTS}/firms/weights.parquet"
SCREENS = ["standards", "benchmark", "screens"]
DESIGN_INPUTS = {name: stage(name) for name in ["ratios", "csci", "standards", "volatility", "linked", "returns"]}


rule measure_volatility:
    """Measure each row's volatility over the last three years, for the distance to breach."""
    input:
        ratios=stage("ratios"),
        returns=stage("returns"),
    output:
        stage("volatility"),
    script:
        "../../scripts/design/measure_volatility.py"


rule foresee_breaches:
    """Ask how well the score, headroom and the distance to breach tell which firms will fail a screen."""
    input:
        scores=SCORES,
        ratios=stage("ratios"),
        volatility=stage("volatility"),
    params:
        settings=settings(*SCREENS, "bootstrap.seed"),
    output:
        analysis("breach"),
    script:
        "../../scripts/design/foresee_breaches.py"


rule form_mandates:
    """Weight each mandate month by month, and record its return and turnover."""
    input:
        **DESIGN_INPUTS,
    params:
        settings=settings("mandates", *SCREENS, *HOLDING),
    output:
        weights=WEIGHTS,
        earned=stage("mandate_returns"),
    script:
        "../../scripts/design/form_mandates.py"


rule compare_mandates:
    """Set the mandates beside the paper's portfolios."""
    input:
        scores=SCORES,
        weights=WEIGHTS,
        returns=PORTFOLIO_RETURNS,
    params:
        settings=settings("mandates", *PORTFOLIOS),
    output:
        analysis("mandates"),
    script:
        "../../scripts/design/compare_mandates.py"


rule trace_frontier:
    """Find the least tracking error at each mean score. It solves every month for each, so only on request."""
    input:
        **DESIGN_INPUTS,
    params:
        settings=settings("frontier", *PORTFOLIOS),
    output:
        analysis("tracking_frontier"),
    script:
        "../../scripts/design/trace_frontier.py"
