"""Tables and figures. Those made from the same files share a rule, such as mapping_tables."""

from csci.exhibits import catalogue
from csci.settings.switches import switches

CATALOGUE = catalogue.FILE.as_posix()
TABLES = [f"{RESULTS}/{file}" for each in catalogue.EXHIBITS.values() if not each.figure for file in each.files]
FIGURES = [f"{RESULTS}/{file}" for each in catalogue.EXHIBITS.values() if each.figure for file in each.files]
# Every exhibit carries the run's marks, and may name a standard. Its other settings come with its numbers.
STAMPED = ["source", "rulebook", *(each.setting for each in switches().values()), "standards", "benchmark"]
STAMPED += ["exhibits"]


def output_of(name):
    """A rule's first output, or None if there is no such rule under these settings."""
    try:
        return str(getattr(rules, name).output[0])
    except WorkflowError:
        return None


def shown_by(exhibit):
    """The files that an exhibit is made from. An optional one with no rule only says why it is empty."""
    names = exhibit.reads or [exhibit.rule]
    if absent := [name for name in names if not output_of(name)]:
        if exhibit.optional:
            return (SCORES,)
        stop(f"{CATALOGUE} names the rule {absent[0]} for {exhibit.name}, and there is none. Correct the entry.")
    return tuple(map(output_of, names))


def outputs_of(exhibit):
    """`snakemake --report` shows a figure's PNG, and a whole table."""
    files, shown = [f"{RESULTS}/{file}" for file in exhibit.files], 1 if exhibit.figure else 0
    labels = {"title": f"{exhibit.label}: {exhibit.title}", "rule": exhibit.rule}
    labels |= {"caption": exhibit.caption} if exhibit.figure else {}
    category = "Figures" if exhibit.figure else "Tables"
    files[shown] = report(files[shown], "../report/exhibit.rst", category, labels=labels)
    return files


def with_exhibits(files):
    """A stage's files, and the exhibits of the rules that make them."""
    if callable(files):
        return lambda wildcards: with_exhibits(files(wildcards))
    files = [files] if isinstance(files, str) else files
    own = [each for each, makers in MAKERS if makers & set(files)]
    return [*files, *(f"{RESULTS}/{file}" for each in own for file in each.files)]


MAKERS = [(each, {*map(output_of, [each.rule, *each.reads[:1]])}) for each in catalogue.BUILDABLE.values()]
GROUPS = {}
for each in catalogue.BUILDABLE.values():
    GROUPS.setdefault((shown_by(each), "figures" if each.figure else "tables"), []).append(each)

for (shown, kind), exhibits in GROUPS.items():

    rule:
        """Format stored numbers as booktabs LaTeX, or draw them as PDF and PNG."""
        name:
            f"{'_and_'.join(Path(file).stem for file in shown)}_{kind}"
        input:
            shown=shown,
            published=PUBLISHED,
        params:
            kind=kind,
            settings=settings(*STAMPED),
            modules=sorted({each.module for each in exhibits}),
        output:
            **{each.name: outputs_of(each) for each in exhibits},
        script:
            "../../scripts/exhibits/make_{params.kind}.py"  # An f-string would be read after the loop.
