"""Tables and figures, in three groups by the analyses that they show."""

PAPER_ANALYSES = [analysis(name) for name in ["descriptives", "mapping", "event", "fama_macbeth"]]
PORTFOLIO_ANALYSES = [analysis("characteristics"), analysis("performance")]


include: "exhibits_common.smk"


rule make_tables:
    """Format stored numbers as booktabs LaTeX."""
    input:
        numbers=PAPER_ANALYSES,
    output:
        **tables_of("paper"),
    script:
        "../../scripts/exhibits/make_tables.py"


use rule make_tables as make_performance_tables with:
    input:
        numbers=PORTFOLIO_ANALYSES,
    output:
        **tables_of("performance"),


use rule make_tables as make_replication_tables with:
    input:
        numbers=NUMBERS,
    output:
        **tables_of("replication"),


rule make_figures:
    """Draw stored numbers as PDF and PNG."""
    input:
        numbers=PAPER_ANALYSES,
    output:
        **figures_of("paper"),
    script:
        "../../scripts/exhibits/make_figures.py"


use rule make_figures as make_performance_figures with:
    input:
        numbers=PORTFOLIO_ANALYSES,
    output:
        **figures_of("performance"),


use rule make_figures as make_replication_figures with:
    input:
        numbers=NUMBERS,
    output:
        **figures_of("replication"),
