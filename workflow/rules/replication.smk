"""Does the paper replicate, and if not, why?"""

PUBLISHED = package_file("replication/published.csv")
ANALYSES = ["descriptives", "mapping", "characteristics", "performance", "fama_macbeth", "event"]
ANALYSES += ["checks", "audit", *EXTENSIONS, "breach", "mandates"]


rule run_checks:
    """Check the sample against the market factor and for coverage and survivorship, and give its standing."""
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
    """Recompute the published figures under every combination of the audit's four switches."""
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
        analyses=[*map(analysis, ANALYSES), *OFFICIAL],
        scores=SCORES,
        controls=stage("controls"),
        factors=raw("factors"),
        published=PUBLISHED,
        chance=package_file("replication/chance.csv"),
    params:
        settings=settings(
            *PORTFOLIOS, "start", "end", "mapping", "event", "inference", "screens", "data_description"
        ),
    output:
        NUMBERS,
    script:
        "../../scripts/replication/score_replication.py"
