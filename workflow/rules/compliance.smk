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
    threads: 1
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
    threads: 1
    resources:
        mem_mb=memory(3),
    params:
        settings=settings(*READS["standards"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/apply_standards.py"


rule compute_csci:
    """Score each row from 0 to 1, and write it beside the standards' verdicts."""
    input:
        ratios=stage("ratios"),
        sector=stage("sector"),
        standards=stage("standards"),
        code=code("compute_csci"),
    output:
        SCORES,
    log:
        log_of("compute_csci"),
    threads: 1
    resources:
        mem_mb=memory(5),
    params:
        settings=settings(*READS["csci"]),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/compute_csci.py"
