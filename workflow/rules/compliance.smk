"""From the panel to verdicts and scores."""


rule screen_sectors:
    """Find each firm's prohibited share of sales, and its sector factor."""
    input:
        ratios=stage("ratios"),
        linked=stage("linked"),
        segments=raw("segments"),
        code=code("screen_sectors"),
    output:
        stage("sector"),
    log:
        log_of("screen_sectors"),
    threads: 2
    resources:
        mem_mb=memory(2),
    params:
        settings=settings(*READS["sector"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/screen_sectors.py"


rule apply_standards:
    """Pass or fail each row under every binary standard, by the rule in force in its month."""
    input:
        ratios=stage("ratios"),
        sector=stage("sector"),
        code=code("apply_standards"),
    output:
        stage("standards"),
    log:
        log_of("apply_standards"),
    threads: 2
    resources:
        mem_mb=memory(3),
    params:
        settings=settings(*READS["standards"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/apply_standards.py"


rule compute_csci:
    """Score each ratio, and each row, from 0 to 1."""
    input:
        ratios=stage("ratios"),
        sector=stage("sector"),
        code=code("compute_csci"),
    output:
        stage("csci"),
    log:
        log_of("compute_csci"),
    threads: 2
    resources:
        mem_mb=memory(2),
    params:
        settings=settings(*READS["csci"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compute_csci.py"


rule collect_scores:
    """Write each row's ratios, score and verdicts side by side, for users and for the analyses."""
    input:
        ratios=stage("ratios"),
        csci=stage("csci"),
        standards=stage("standards"),
        code=code("collect_scores"),
    output:
        SCORES,
    log:
        log_of("collect_scores"),
    threads: 2
    resources:
        mem_mb=memory(3),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/collect_scores.py"
