"""The replication paper as a self-contained LaTeX folder: its text, the exhibits, and generated macros."""

import shutil
import tempfile
from collections.abc import Iterable
from pathlib import Path

from csci.exhibits import words
from csci.exhibits.alphabets import escape
from csci.exhibits.catalogue import SECTIONS, Exhibit
from csci.report import passages, provenance, summary
from csci.report.facts import Facts
from csci.settings.switches import marks


def values(say: Facts) -> dict[str, str]:
    """Every number and every result that the text states, by the name of its macro."""
    settings = say.settings
    changed = [words.change(key, value) for key, value, _ in provenance.changed_settings(say.numbers.notes)]
    return {
        "Marks": " ".join(marks(say.numbers.notes.settings)),
        "Sample": summary.sample(say),
        "Verdict": summary.verdict(say),
        "Warnings": " ".join(summary.warnings(say)) or "No check failed, and no stage gave a warning.",
        "Changed": f"These settings differ from the defaults: {'; '.join(changed)}."
        if changed
        else "Every setting is at its default.",
        "Versions": ", ".join(
            f"{name} {version}" for name, version in provenance.versions().items() if " " not in name
        ),
        "PublishedCount": "257",
        "LagMonths": str(settings.accounts.lag_months),
        "CostBp": f"{settings.portfolios.cost_bp:g}",
        "NeweyWestLags": str(settings.inference.lags),
        "Thresholds": words.series([f"{tau:g}" for tau in settings.portfolios.thresholds]),
        "EventMonth": words.month(settings.event.month),
        "HoldingMonths": str(settings.event.holding_months),
        "AuditFloor": f"{settings.audit.floor:g}",
        "SpecificationCount": str(len(say.numbers["specifications"])),
        **{
            f"Results{p.__name__.title()}": say.tell(p)
            for section in passages.BY_SECTION.values()
            for p in section
        },
    }


def macros(say: Facts) -> str:
    defined = {name: escape(text) for name, text in values(say).items()}
    defined["Findings"] = "\n".join(
        rf"\item \textbf{{{escape(each.status)}:}} {escape(each.claim)}. {escape(each.evidence)}"
        for each in summary.findings(say)
    )
    defined |= {f"Exhibits{name}": "\n".join(map(include, exhibits)) for name, exhibits in SECTIONS.items()}
    lines = [rf"\newcommand{{\{name}}}{{{text}}}" for name, text in defined.items()]
    return "\n".join(["% Generated from the stored numbers. The next run replaces this file.", *lines, ""])


def include(exhibit: Exhibit) -> str:
    if not exhibit.figure:
        return rf"\input{{{exhibit.files[0]}}}"
    caption = escape(f"{exhibit.title}. {exhibit.caption}")
    return (
        rf"\begin{{figure}}[!htbp]\centering\includegraphics[width=\linewidth]{{{exhibit.files[0]}}}"
        rf"\caption{{{caption}}}\label{{fig:{exhibit.name}}}\end{{figure}}"
    )


def write_folder(say: Facts, text: Iterable[str], exhibits: Iterable[str], folder: Path) -> None:
    """The folder appears whole or not at all."""
    with tempfile.TemporaryDirectory(dir=folder.parent, prefix=".latex") as scratch:
        draft = Path(scratch, "latex")
        copies = {Path(file): Path(file).name for file in text}
        copies |= {Path(file): f"{Path(file).parent.name}/{Path(file).name}" for file in exhibits}
        for source, name in copies.items():
            (draft / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(source, draft / name)
        (draft / "macros.tex").write_text(macros(say), encoding="utf-8", newline="\n")
        shutil.rmtree(folder, ignore_errors=True)
        draft.rename(folder)
