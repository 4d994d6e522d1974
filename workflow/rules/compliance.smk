"""From the panel to verdicts and scores."""


rule screen_sectors:
    """Find each firm's prohibited share of sales, and its sector factor."""
    input:
        ratios=stage("ratios"),
        linked=stage("linked"),
        segments=raw("segments"),
    params:
        settings=settings("sector"),
    output:
        stage("sector"),
    script:
        "../../scripts/compliance/screen_sectors.py"


rule apply_standards:
    """Pass or fail each row under every binary standard, by the rule in force in its month."""
    input:
        ratios=stage("ratios"),
        sector=stage("sector"),
        linked=stage("linked"),
        segments=raw("segments"),
    params:
        settings=settings("standards", "benchmark", "screens", "sector"),
    output:
        stage("standards"),
    script:
        "../../scripts/compliance/apply_standards.py"


rule compute_csci:
    """Score each ratio, and each row, from 0 to 1."""
    input:
        ratios=stage("ratios"),
        sector=stage("sector"),
    params:
        settings=settings("score"),
    output:
        stage("csci"),
    script:
        "../../scripts/compliance/compute_csci.py"


rule collect_scores:
    """Write each row's ratios, score and verdicts side by side, for users and for the analyses."""
    input:
        ratios=stage("ratios"),
        csci=stage("csci"),
        standards=stage("standards"),
    output:
        SCORES,
    script:
        "../../scripts/compliance/collect_scores.py"
