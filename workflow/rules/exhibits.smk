"""Tables and figures, in three groups by the analyses that they show."""


include: "exhibits_common.smk"


rule make_exhibits:
    """Format stored numbers as booktabs LaTeX, and draw them as PDF and PNG."""
    input:
        numbers=[analysis(name) for name in ["descriptives", "mapping", "event", "fama_macbeth"]],
        published=PUBLISHED,
    output:
        **exhibits_of("paper"),
    script:
        "../../scripts/exhibits/make_exhibits.py"


use rule make_exhibits as make_performance_exhibits with:
    input:
        numbers=[analysis("characteristics"), analysis("performance")],
        published=PUBLISHED,
    output:
        **exhibits_of("performance"),


use rule make_exhibits as make_replication_exhibits with:
    input:
        numbers=NUMBERS,
        published=PUBLISHED,
    output:
        **exhibits_of("replication"),
