"""The files of the exhibits, and the graph of rules that the report draws."""

from csci.exhibits import catalogue

TABLES = [f"{RESULTS}/{each.files[0]}" for each in catalogue.EXHIBITS.values() if not each.figure]
FIGURES = [f"{RESULTS}/{file}" for each in catalogue.EXHIBITS.values() if each.figure for file in each.files]


def exhibits_of(group):
    """Each exhibit's files by its name. `snakemake --report` shows the last of them."""
    outputs = {}
    for each in catalogue.group(group):
        *others, last = (f"{RESULTS}/{file}" for file in each.files)
        labels = {"title": f"{each.label}: {each.title}", "rule": each.rule}
        labels |= {"caption": each.caption} if each.figure else {}
        category = "Figures" if each.figure else "Tables"
        outputs[each.name] = [*others, report(last, "../report/exhibit.rst", category, labels=labels)]
    return outputs


def rule_graph(wildcards):
    """For each rule that does work, the rules that make its inputs."""
    working = [rule for rule in workflow.rules if rule.output]

    def parents(rule):
        files = [file for file in rule.input if isinstance(file, str) and file.startswith(RESULTS)]
        return [other.name for other in working if any(map(other.is_producer, files))]

    return {rule.name: parents(rule) for rule in working}
