"""Tables and figures, in three groups by the analyses that they show."""

from csci.exhibits import catalogue

PAPER_ANALYSES = [analysis(name) for name in ["descriptives", "mapping", "event", "fama_macbeth"]]
TABLES = [f"{RESULTS}/{each.files[0]}" for each in catalogue.EXHIBITS.values() if not each.figure]
FIGURES = [f"{RESULTS}/{file}" for each in catalogue.EXHIBITS.values() if each.figure for file in each.files]
CAPTIONS = [each.caption.as_posix() for each in catalogue.EXHIBITS.values() if each.figure]


def captioned(exhibit, caption, category):
    """The exhibit's last file, as `snakemake --report` shows it."""
    labels = {"title": exhibit.title, "rule": exhibit.rule}
    return report(f"{RESULTS}/{exhibit.files[-1]}", caption=caption, category=category, labels=labels)


def tables_of(group):
    tables = catalogue.group(group, figures=False)
    return {each.name: captioned(each, "../report/table.rst", "Tables") for each in tables}


def figures_of(group):
    return {
        each.name: [f"{RESULTS}/{each.files[0]}", captioned(each, each.caption.as_posix(), "Figures")]
        for each in catalogue.group(group, figures=True)
    }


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
    script:
        "../../scripts/make_tables.py"


use rule make_tables as make_performance_tables with:
    input:
        numbers=analysis("performance"),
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
    script:
        "../../scripts/make_figures.py"


use rule make_figures as make_performance_figures with:
    input:
        numbers=analysis("performance"),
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
