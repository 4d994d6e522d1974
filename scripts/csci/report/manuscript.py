"""The article as a self-contained LaTeX folder: its text, the exhibits, and generated macros.

paper/main.tex asks for a sentence with \\Say{name} and for an exhibit with \\Exhibit{name}. Exhibits that are
not the paper's go to the appendices. Their numbers come from the catalogue, so TeX needs only one pass.
"""

import math
import re
import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from csci.exhibits import alphabets, words
from csci.exhibits.catalogue import APPENDICES, Exhibit, sections
from csci.exhibits.tables.build import build_table
from csci.report import article, passages, provenance, summary
from csci.report.facts import Facts, count
from csci.settings.switches import marks

PUBLISHED = re.compile(r"\(published: ((?:\$-\$)?[\d.,]+(?:\\%)?)\)")
TITLES = {  # of the appendices, where a section's name will not do
    "Verdict": "The tests behind the outcomes",
    "Scores": "Inside the score",
    "Standards": "Agreement among the standards",
    "Portfolios": "Costs, risks and industries",
    "Event": "The change of rules",
    "Pricing": "Pricing, and the model",
    "Data": "Checks on the data",
    "Audit": "The audit",
    "Scorecard": "The scorecard",
}


def sentences(say: Facts) -> dict[str, str]:
    """Every number and every result that the text states, by the name that it asks for."""
    settings, shown = say.settings, sections(words.compares(say.numbers))
    standing, terms = summary.standing(say), words.terms(say.numbers)
    told = [*article.PASSAGES, *(each for name in shown for each in passages.BY_SECTION.get(name, []))]
    versions = {
        name: version for name, version in provenance.versions(settings.source).items() if " " not in name
    }
    event = settings.standards.get(settings.event.standard)
    found = {
        "marks": " ".join(marks(say.numbers.notes.settings)),
        "stamps": words.stamps(say.numbers),
        "span": words.span(say.numbers),
        "sample": summary.sample(say),
        "standing": standing.name,
        "standing_reason": standing.text,
        "audit_headline": summary.audit_headline(say),
        "factor_model": terms.model_note,
        "versions": words.series([f"{name} {version}" for name, version in versions.items()]),
        "lag_months": count(settings.accounts.lag_months, "month"),
        "newey_west_lags": count(settings.inference.lags, "lag"),
        "thresholds": words.series([f"{tau:g}" for tau in settings.portfolios.thresholds]),
        "event_month": words.month(settings.event.month),
        "event_standard": say.name(settings.event.standard) if event else settings.event.standard,
        "holding_months": count(settings.event.holding_months, "month"),
        "audit_floor": f"{settings.audit.floor:g}",
        **{passage.__name__: say.tell(passage) for passage in told},
    }
    for each in summary.findings(say):
        parts = {"claim": each.claim, "status": each.status, "reason": each.reason, "evidence": each.evidence}
        found |= {f"{each.key}_{part}": text for part, text in parts.items()}
        found[f"{each.key}_test"] = "" if math.isnan(each.deciding.value) else f"{each.deciding.text}."
    return found


def macros(say: Facts) -> str:
    keys, shown = alphabets.stand_ins(say.settings), sections(words.compares(say.numbers))
    exhibits = [each for section in shown.values() for each in section]
    labels = re.compile("|".join(rf"\b{each.label}\b" for each in exhibits))

    def typeset(text: str) -> str:
        text = PUBLISHED.sub(r"(published:~\\published{\1})", alphabets.escape(text, keys))
        return labels.sub(lambda label: link(label[0]), text).replace("t = ", "t~=~")

    texts, warnings = sentences(say), [*map(say.numbers.notes.fact, summary.warnings(say))]
    defined = {f"say:{name}": typeset(text) for name, text in texts.items()}
    defined["say:warnings"] = "".join(rf"\item {typeset(text)}" for text in warnings)
    defined["say:stand_ins"] = alphabets.typeset_notice("\n".join([*texts.values(), *warnings]), keys)
    defined |= {f"cite:{each.name}": link(each.label) for each in exhibits}
    defined |= {f"cite:{name}": link(f"Appendix {APPENDICES[name]}") for name in shown if name in APPENDICES}
    defined |= {f"exhibit:{each.name}": include(each, say) for each in exhibits if each.original}
    defined["say:appendices"] = "\n".join(
        appendix(name, shown[name], say) for name in shown if name in APPENDICES
    )
    switches = {"compares": words.compares(say.numbers), "warnings": bool(warnings)}
    return "\n".join(
        [
            "% Generated from the stored numbers. The next run replaces this file.",
            *(rf"\{name}{str(on).lower()}" for name, on in switches.items()),
            *(rf"\Define{{{name}}}{{{text}}}" for name, text in defined.items()),
            "",
        ]
    )


def anchor(label: str) -> str:
    return label.replace(" ", ".")


def link(label: str) -> str:
    return rf"\hyperlink{{{anchor(label)}}}{{{label.replace(' ', '~')}}}"


def include(exhibit: Exhibit, say: Facts) -> str:
    kind, number = exhibit.label.split()
    if not exhibit.figure:
        return rf"\Numbered{{{kind}}}{{{number}}}\input{{{exhibit.files[0]}}}"
    title, caption = map(alphabets.escape, (exhibit.title, words.caption(exhibit, say.numbers)))
    return rf"\Numbered{{{kind}}}{{{number}}}\Figure{{{exhibit.files[0]}}}{{{title}}}{{{caption}}}"


def appendix(section: str, exhibits: list[Exhibit], say: Facts) -> str:
    """A section's own exhibits. Tables that the sample cannot support get a line, and no frame."""
    ours, absent = [], dict[str, list[str]]()
    for each in exhibits:
        if each.original or (each.optional and each.name not in say.numbers.exhibits):
            continue
        if not each.figure and isinstance(reason := build_table(each.name, say.numbers, say.settings), str):
            named = alphabets.escape(f"{each.label} ({words.lower_first(each.title)})")
            absent.setdefault(reason, []).append(rf"\hypertarget{{{anchor(each.label)}}}{{}}{named}")
        else:
            ours.append(include(each, say))
    keys = alphabets.stand_ins(say.settings)
    notes = [
        rf"\Absent{{{words.series(names)}}}{{{alphabets.escape(say.numbers.notes.fact(why), keys)}}}"
        for why, names in absent.items()
    ]
    return "\n".join(
        [rf"\Appendix{{{APPENDICES[section]}}}{{{TITLES.get(section, section)}}}", *ours, *notes]
    )


def write_folder(say: Facts, text: Iterable[str], exhibits: Iterable[str], folder: Path) -> None:
    """The folder appears whole or not at all. It holds a font only if some text needs one."""
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".latex") as scratch:
        draft = Path(scratch, "latex")
        copies = {Path(file): Path(file).name for file in text}
        copies |= {Path(file): f"{Path(file).parent.name}/{Path(file).name}" for file in exhibits}
        for source, name in copies.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, draft / name)
        (draft / "macros.tex").write_text(macros(say), encoding="utf-8", newline="\n")
        if any(alphabets.foreign(file.read_text("utf-8")) for file in draft.rglob("*.tex")):
            shutil.copy(alphabets.font(), draft)
            shutil.copy(alphabets.font().with_name("LICENSE_DEJAVU"), draft)
        keys = alphabets.stand_ins(say.settings)
        if lacking := alphabets.notice(" ".join(keys), keys, with_font=True):
            say.numbers.notes.notice(lacking)
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
