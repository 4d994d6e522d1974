"""report.html: one page that holds its own styles, script, images and data."""

import base64
import re
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup, escape

from csci.common.errors import Unsupported
from csci.exhibits import catalogue, words
from csci.exhibits.table import published
from csci.exhibits.tables.build import build_table
from csci.report import charts, dag, downloads, explorer, passages, provenance, summary
from csci.report.facts import Facts, count
from csci.settings.switches import marks

LONGEST_UNFOLDED = 20  # rows of a table


def render_page(say: Facts, images: Mapping[str, Path], rules: dict[str, list[str]]) -> str:
    """`images` holds each figure's PNG, and `rules` the parents of each rule."""
    notes, compares = say.numbers.notes, words.compares(say.numbers)
    sections = [
        {
            "name": name,
            "text": [say.tell(passage) for passage in passages.BY_SECTION.get(name, [])],
            "exhibits": [describe(exhibit, say, images) for exhibit in exhibits],
        }
        for name, exhibits in catalogue.sections(compares).items()
    ]
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters |= {
        "published": partial(published, numbers=say.numbers),
        "setting": words.setting,
        "typed": provenance.typed,
        "number": words.number,
        "counted": count,
        "prose": prose,
    }
    environment.globals |= {"strip": charts.strip}
    return environment.get_template("page.html").render(
        marks=marks(notes.settings),
        compares=compares,
        standing=summary.standing(say),
        sample=summary.sample(say),
        description=notes.settings.get("data_description"),
        rulebook=words.stamps(say.numbers),
        findings=summary.findings(say),
        headline=summary.audit_headline(say),
        warnings=summary.warnings(say),
        explorer=explore(say),
        explorer_csv=csv_uri(downloads.as_csv(say.numbers.long(explorer.EXHIBITS), say)),
        sections=sections,
        longest_unfolded=LONGEST_UNFOLDED,
        dag=dag.draw(rules),
        changed=provenance.changed_settings(notes),
        inputs=notes.inputs,
        versions=provenance.versions(say.settings.source),
    )


def prose(text: str) -> Markup:
    """A message, with the settings that it names in `backticks` set as code."""
    return Markup(re.sub(r"`([^`]+)`", r"<code>\1</code>", str(escape(text))))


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
        "image": data_uri("image/png", images[exhibit.name].read_bytes()) if exhibit.figure else None,
        "caption": words.caption(exhibit, say.numbers) if exhibit.figure else None,
        "csv": csv_uri(downloads.exhibit_csv(exhibit, table, say)),
    }


def csv_uri(text: str) -> str:
    return data_uri("text/csv", text.encode("utf-8-sig"))


def data_uri(kind: str, content: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(content).decode()}"
