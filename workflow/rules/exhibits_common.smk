"""The files of the exhibits, and the graph of rules that the report draws."""

from csci.exhibits import catalogue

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


def rule_graph(wildcards):
    """For each rule that does work, the rules that make its inputs."""
    working = [rule for rule in workflow.rules if rule.output]

    def parents(rule):
        files = [file for file in rule.input if isinstance(file, str) and file.startswith(RESULTS)]
        return [other.name for other in working if any(map(other.is_producer, files))]

    return {rule.name: parents(rule) for rule in working}
