"""Tables and figures, in three groups by the analyses that they show."""

PAPER_ANALYSES = [analysis(name) for name in ["descriptives", "mapping", "event", "fama_macbeth"]]
PORTFOLIO_ANALYSES = [analysis("characteristics"), analysis("performance")]


include: "exhibits_common.smk"


rule make_tables:
    """Format stored numbers as booktabs LaTeX."""
    input:
        numbers=PAPER_ANALYSES,
        code=code("make_tables"),
    output:
        **tables_of("paper"),
    log:
        log_of("make_tables"),
    threads: 1
    resources:
        mem_mb=memory(1),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/make_tables.py"


use rule make_tables as make_performance_tables with:
    input:
        numbers=PORTFOLIO_ANALYSES,
        code=code("make_tables"),
    output:
        **tables_of("performance"),
    log:
        log_of("make_performance_tables"),


use rule make_tables as make_replication_tables with:
    input:
        numbers=NUMBERS,
        code=code("make_tables"),
    output:
        **tables_of("replication"),
    log:
        log_of("make_replication_tables"),


rule make_figures:
    """Draw stored numbers as PDF and PNG."""
    input:
        numbers=PAPER_ANALYSES,
        code=code("make_figures"),
    output:
        **figures_of("paper"),
    log:
        log_of("make_figures"),
    threads: 1
    resources:
        mem_mb=memory(1),
    conda:
        ENVIRONMENT
    script:
        "../../scripts/make_figures.py"


use rule make_figures as make_performance_figures with:
    input:
        numbers=PORTFOLIO_ANALYSES,
        code=code("make_figures"),
    output:
        **figures_of("performance"),
    log:
        log_of("make_performance_figures"),


use rule make_figures as make_replication_figures with:
    input:
        numbers=NUMBERS,
        code=code("make_figures"),
    output:
        **figures_of("replication"),
    log:
        log_of("make_replication_figures"),
