"""report.html: one page that holds its own styles, images and data."""

import base64
import math
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import pandas as pd
from jinja2 import Environment, StrictUndefined

from csci.exhibits import words
from csci.exhibits.catalogue import SECTIONS, Exhibit
from csci.exhibits.table import Cell, Table, shown
from csci.exhibits.tables.build import build_table
from csci.replication.published import published
from csci.report import dag, passages, provenance, summary
from csci.report.facts import Facts
from csci.settings.switches import marks

TEMPLATE = Path(__file__).with_name("page.html")


def render_page(say: Facts, images: Mapping[str, Path], rules: dict[str, list[str]]) -> str:
    """`images` holds each figure's PNG, and `rules` the parents of each rule."""
    notes = say.numbers.notes
    sections = [
        {
            "name": name,
            "text": [say.tell(passage) for passage in passages.BY_SECTION.get(name, [])],
            "exhibits": [describe(exhibit, say, images) for exhibit in exhibits],
        }
        for name, exhibits in SECTIONS.items()
    ]
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.filters |= {"published": published_text, "setting": str}
    return environment.from_string(TEMPLATE.read_text("utf-8")).render(
        marks=marks(notes.settings),
        sample=summary.sample(say),
        verdict=summary.verdict(say),
        findings=summary.findings(say),
        warnings=summary.warnings(say),
        sections=sections,
        dag=dag.draw(rules),
        changed=provenance.changed_settings(notes),
        inputs=notes.inputs,
        versions=provenance.versions(),
    )


def describe(exhibit: Exhibit, say: Facts, images: Mapping[str, Path]) -> dict[str, Any]:
    table = None if exhibit.figure else build_table(exhibit.name, say.numbers, say.settings)
    return {
        "about": exhibit,
        "table": table,
        "image": data_uri("image/png", images[exhibit.name].read_bytes()) if exhibit.figure else None,
        "caption": words.caption(exhibit, say.numbers) if exhibit.figure else None,
        "csv": data_uri("text/csv", as_csv(exhibit, table, say).encode("utf-8-sig")),
    }


def published_text(cell: Cell) -> str:
    """The paper's value for a cell, where it has one."""
    value = published().value(*cell.key) if cell.key else math.nan
    return "" if math.isnan(value) else shown(value, cell.style)


def as_csv(exhibit: Exhibit, table: Table | str | None, say: Facts) -> str:
    """The exhibit's stored numbers beside the published ones, or the settings that it shows."""
    data = say.numbers.long(exhibit.keys)
    if len(data):
        data["published"] = [published().value(*key) for key in data.iloc[:, :3].itertuples(index=False)]
    elif isinstance(table, Table):
        data = pd.DataFrame(
            [[as_text(cell.text) for cell in row] for row in table.rows], columns=table.header
        )
    elif exhibit.name == "timeline":
        data = pd.DataFrame([say.settings.accounts.model_dump()])
    if warning := marks(say.numbers.notes.settings):
        data["note"] = " ".join(warning)
    return data.to_csv(index=False, lineterminator="\n")


def as_text(text: str) -> str:
    """Keep a spreadsheet from running a user's label as a formula."""
    return f"'{text}" if text.startswith(("=", "+", "-", "@")) else text


def data_uri(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
