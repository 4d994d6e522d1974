"""The article as a self-contained LaTeX folder: its text, the exhibits, and generated macros.

paper/main.tex asks for a sentence with \\Say{name} and for an exhibit with \\Exhibit{name}. Exhibits that are
not the paper's go to the appendices. Their numbers come from the catalogue, so TeX needs only one pass.
"""

import shutil
import tempfile
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import replace
from html.parser import HTMLParser
from pathlib import Path

from markupsafe import escape

from csci.exhibits import alphabets, words
from csci.exhibits.catalogue import APPENDICES, Exhibit, Section
from csci.exhibits.table import build_table, sections
from csci.exhibits.tables.replication import has_standing
from csci.report import provenance, summary
from csci.report.facts import Facts, count, passages_of
from csci.settings.switches import marks

# Settings that only say how to fetch or read the data, or that the text states elsewhere.
UNSTATED = ("source", "start", "end", "data_description", "official_lists", "specifications.jobs")
UNSTATED_SECTIONS = (
    "files.",
    "wrds.",
    "edgar.",
    "exhibits.",
    "frontier.",
    "plain.columns",
    "plain.simulated",
)
# Those too long for a sentence, and the exhibit that shows them.
TABULATED = {
    "standards": ("the standards", "standards"),
    "benchmark": ("the benchmark", "standards"),
    **{f"score.{part}": ("the score's parameters", "parameters") for part in ("bounds", "gamma", "weights")},
    "robustness.scores": ("the other scores", "robustness"),
    "robustness.filters": ("the other universes", "robustness_filters"),
    "robustness.crises": ("the crises", "robustness_crises"),
    "mandates": ("the mandates", "mandates"),
    "specifications.grid": ("the open choices", "specification_curve"),
}


class Typesetter(HTMLParser):
    """A passage as LaTeX. Its links lead to exhibits, and its italics are published figures."""

    def __init__(self, passage: str, keys: Mapping[str, str]) -> None:
        super().__init__()
        self.keys, self.tag, self.latex = keys, "", ""
        self.feed(escape(passage))
        self.close()

    def handle_starttag(self, tag: str, attrs: object) -> None:
        self.tag = tag

    def handle_endtag(self, tag: str) -> None:
        self.tag = ""

    def handle_data(self, data: str) -> None:
        text = alphabets.escape(data, self.keys).replace("t = ", "t~=~")
        if self.tag == "i":
            self.latex = rf"{self.latex.rstrip()}~\published{{{text}}}"
        else:
            self.latex += link(data) if self.tag == "a" else text


def departures(say: Facts) -> Iterator[tuple[str, str]]:
    """Each changed setting, with its value in words or the exhibit that shows it."""
    for key, value, _ in provenance.changed_settings(say.numbers.notes):
        if section := next((each for each in TABULATED if f"{key}.".startswith(f"{each}.")), None):
            yield TABULATED[section][0], say.label(TABULATED[section][1])
        elif key not in UNSTATED and not key.startswith(UNSTATED_SECTIONS):
            yield words.lower_first(words.setting(key)), words.choice(key, value)


def sentences(say: Facts) -> dict[str, str]:
    """Every number and every result that the text states, by the name that it asks for."""
    settings, findings = say.settings, summary.findings(say)
    told = [
        name
        for each in ["Summary", "Article", *(each.name for each in sections(say.numbers))]
        for name in passages_of(each)
    ]
    given = {
        "findings": findings,
        "departs": summary.departs(say),
        "departures": list(dict.fromkeys(departures(say))),
    }
    versions = {
        name: version for name, version in provenance.versions(settings.source).items() if " " not in name
    }
    event = settings.standards.get(settings.event.standard)
    found = {
        "marks": " ".join(marks(say.numbers.notes.settings)),
        "span": words.span(say.numbers),
        "standing": summary.standing(say).text,
        "versions": words.series([f"{name} {version}" for name, version in versions.items()]),
        "lag_months": count(settings.accounts.lag_months, "month"),
        "newey_west_lags": count(settings.inference.lags, "lag"),
        "thresholds": words.series([f"{tau:g}" for tau in settings.portfolios.thresholds]),
        "event_month": words.month(settings.event.month),
        "event_standard": say.name(settings.event.standard) if event else settings.event.standard,
        "holding_months": count(settings.event.holding_months, "month"),
        "audit_floor": f"{settings.audit.floor:g}",
        **{name: say.markup(name, **given) for name in told if name != "standing"},
    }
    for each in findings:
        parts = {
            "claim": each.claim,
            "status": each.status,
            "measured": each.measured,
            "evidence": each.evidence,
        }
        found |= {f"{each.key}_{part}": text for part, text in parts.items()}
    return found


def macros(say: Facts) -> str:
    say, keys = replace(say, advises=False), alphabets.stand_ins(say.settings)
    shown = sections(say.numbers)
    exhibits = [each for section in shown for each in section.exhibits]
    appendices = [section for section in shown if section.name in APPENDICES]
    texts, warnings = sentences(say), summary.warnings(say)
    defined = {f"say:{name}": Typesetter(text, keys).latex for name, text in texts.items()}
    defined["say:warnings"] = "".join(rf"\item {Typesetter(text, keys).latex}" for text in warnings)
    defined["say:stand_ins"] = alphabets.typeset_notice(
        "\n".join(escape(text).striptags() for text in [*texts.values(), *warnings]), keys
    )
    defined |= {f"cite:{each.name}": link(each.label) for each in exhibits}
    defined |= {f"cite:{each.name}": link(f"Appendix {APPENDICES[each.name]}") for each in appendices}
    defined |= {f"exhibit:{each.name}": include(each, say) for each in exhibits if each.original}
    defined["say:appendices"] = "\n".join(appendix(each, say) for each in appendices)
    switches = {
        "compares": words.compares(say.numbers),
        "beside": words.beside(say.numbers),
        "judged": has_standing(say.numbers),
        "event": "event" in say.numbers.exhibits,
        "warnings": bool(warnings),
    }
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


def appendix(section: Section, say: Facts) -> str:
    """A section's own exhibits. Tables that the sample cannot support get a line, and no frame."""
    ours, absent = [], dict[str, list[str]]()
    for each in section.exhibits:
        if each.original or (each.optional and each.name not in say.numbers.exhibits):
            continue
        if not each.figure and isinstance(reason := build_table(each.name, say.numbers, say.settings), str):
            named = alphabets.escape(f"{each.label} ({words.lower_first(each.title)})")
            absent.setdefault(reason, []).append(rf"\hypertarget{{{anchor(each.label)}}}{{}}{named}")
        else:
            ours.append(include(each, say))
    keys = alphabets.stand_ins(say.settings)
    notes = [
        rf"\Absent{{{words.series(names)}}}{{{alphabets.escape(say.why(why), keys)}}}"
        for why, names in absent.items()
    ]
    return "\n".join(
        [rf"\Appendix{{{APPENDICES[section.name]}}}{{{section.appendix or section.name}}}", *ours, *notes]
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
