"""Does the paper replicate, and if not, why?"""

PUBLISHED = package_file("replication/published.csv")
ANALYSES = ["descriptives", "mapping", "characteristics", "performance", "fama_macbeth", "event"]
ANALYSES += ["checks", "audit", *EXTENSIONS]


rule run_checks:
    """Check our market against the factor file's, the market value that is linked, and each ratio's coverage."""
    input:
        returns=stage("returns"),
        links=raw("links"),
        scores=SCORES,
        factors=raw("factors"),
    params:
        settings=settings("source", "start", "end", "link", *HOLDING),
    output:
        analysis("checks"),
    script:
        "../../scripts/replication/run_checks.py"


rule run_audit:
    """Recompute the published figures with each audit switch on alone, and with all four."""
    input:
        **study_inputs(),
        published=PUBLISHED,
    params:
        settings=settings(*METHOD, "periods", "mapping", "event", "robustness.scores", "audit"),
    output:
        analysis("audit"),
    script:
        "../../scripts/replication/run_audit.py"


rule score_replication:
    """Gather every analysis, and hold it against the paper's figures and findings."""
    input:
        analyses=[*map(analysis, ANALYSES), *SPECIFICATIONS, *OFFICIAL],
        published=PUBLISHED,
    output:
        NUMBERS,
    script:
        "../../scripts/replication/score_replication.py"
