"""The numbers behind an exhibit, as the CSV file that the page offers."""

import pandas as pd

from csci.common.numbers import KEYS
from csci.exhibits import words
from csci.exhibits.catalogue import Exhibit
from csci.exhibits.replication_words import AIMS, WATCHED
from csci.exhibits.table import Table, published_value
from csci.report.facts import Facts
from csci.settings.switches import marks

# These show a few of the thousands of numbers under their key. All are in numbers.parquet.
SHOWN_ROWS = {"audit_figures": [*WATCHED], "audit_switches": [*AIMS.values()]}


def exhibit_csv(exhibit: Exhibit, table: Table | str | None, say: Facts) -> str:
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
