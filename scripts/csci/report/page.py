"""report.html: one page that holds its own styles, script, images and data."""

import base64
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
from markupsafe import Markup, escape

from csci.common.errors import Unsupported
from csci.common.numbers import KEYS
from csci.exhibits import catalogue, words
from csci.exhibits.replication_words import AIMS, WATCHED
from csci.exhibits.table import Table, build_table, published, published_value, sections
from csci.exhibits.tables import official
from csci.report import charts, dag, explorer, provenance, summary
from csci.report.facts import TEMPLATES, Facts, passages_of
from csci.settings.switches import marks

LONGEST_UNFOLDED = 20  # rows of a table
# These show a few of the thousands of numbers under their key. All are in numbers.parquet.
SHOWN_ROWS = {"audit_figures": [*WATCHED], "audit_switches": [*AIMS.values()]}


def render_page(say: Facts, images: Mapping[str, Path], rules: dict[str, list[str]]) -> str:
    """`images` holds each figure's PNG, and `rules` the parents of each rule."""
    notes = say.numbers.notes
    shown = [
        {
            "name": section.name,
            "text": [say.markup(passage) for passage in passages_of(section.name)],
            "exhibits": [describe(exhibit, say, images) for exhibit in section.exhibits],
        }
        for section in sections(say.numbers)
    ]
    environment = TEMPLATES.overlay(trim_blocks=True, lstrip_blocks=True)
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters = TEMPLATES.filters | {
        "published": partial(published, numbers=say.numbers),
        "setting": words.setting,
        "typed": provenance.typed,
        "prose": prose,
    }
    return environment.get_template("page.html").render(
        say=say,
        lists=official.leading(say.numbers),
        strip=charts.strip,
        marks=marks(notes.settings),
        beside=words.beside(say.numbers),
        periods=words.periods(say.numbers),
        standing=summary.standing(say),
        sample=say.markup("sample"),
        description=notes.settings.get("data_description"),
        rulebook=words.stamps(say.numbers),
        findings=summary.findings(say),
        headline=say.markup("audit_headline"),
        warnings=summary.warnings(say),
        explorer=explore(say),
        explorer_csv=csv_uri(as_csv(say.numbers.long(explorer.EXHIBITS), say)),
        sections=shown,
        longest_unfolded=LONGEST_UNFOLDED,
        dag=dag.draw(rules),
        changed=provenance.changed_settings(notes),
        inputs=notes.inputs,
        versions=provenance.versions(say.settings.source),
    )


def prose(text: str) -> Markup:
    """A message, with the settings that it names in `backticks` set as code."""
    parts = escape(text).split("`")
    if len(parts) % 2 == 0:  # A stray backtick marks nothing.
        return escape(text)
    return Markup("").join(
        Markup("<code>{}</code>").format(part) if at % 2 else part for at, part in enumerate(parts)
    )


def explore(say: Facts) -> explorer.Explorer | str:
    """What moves with the threshold, or the reason why the sample cannot show it."""
    try:
        return explorer.explorer(say)
    except Unsupported as reason:
        return str(reason)


def describe(exhibit: catalogue.Exhibit, say: Facts, images: Mapping[str, Path]) -> dict[str, Any]:
    table = None if exhibit.figure else build_table(exhibit.name, say.numbers, say.settings)
    return {
        "about": exhibit,
        "table": table,
        "compares": isinstance(table, Table) and table.has_published(say.numbers),
        "image": data_uri("image/png", images[exhibit.name].read_bytes()) if exhibit.figure else None,
        "caption": words.caption(exhibit, say.numbers) if exhibit.figure else None,
        "csv": csv_uri(exhibit_csv(exhibit, table, say)),
    }


def exhibit_csv(exhibit: catalogue.Exhibit, table: Table | str | None, say: Facts) -> str:
    """Its stored numbers beside the published ones, or else the settings that it shows."""
    data = say.numbers.long(exhibit.keys)
    if exhibit.name in SHOWN_ROWS:
        data = data[data["row"].isin(SHOWN_ROWS[exhibit.name])].copy()
    if len(data) and words.compares(say.numbers):
        data["published"] = [published_value(say.numbers, *key) for key in data[KEYS].to_numpy()]
    elif data.empty and isinstance(table, Table):
        data = pd.DataFrame([[cell.text for cell in row] for row in table.rows], columns=table.header)
    elif exhibit.name == "timeline":
        data = pd.DataFrame([say.settings.accounts.model_dump()])
    return as_csv(data, say)


def as_csv(data: pd.DataFrame, say: Facts) -> str:
    """Each line says what the page's first screen says of simulated data and of the rulebook."""
    data = data.assign(note=" ".join([*marks(say.numbers.notes.settings), words.stamps(say.numbers)]).strip())
    return data.map(as_text).rename(columns=as_text).to_csv(index=False, lineterminator="\n")


def as_text(value: object) -> object:
    """Keep a spreadsheet from running a user's label as a formula."""
    return f"'{value}" if isinstance(value, str) and value.startswith(("=", "+", "-", "@")) else value


def csv_uri(text: str) -> str:
    return data_uri("text/csv", text.encode("utf-8-sig"))


def data_uri(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
