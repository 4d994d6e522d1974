"""The paper's own months, on which a longer sample is held against the paper."""

import pandas as pd

from csci.settings.model import Settings

FIRST, LAST = PAPER_PERIOD = ("1999-01", "2024-12")


def covers_them(settings: Settings) -> bool:
    return settings.start <= FIRST and settings.end >= LAST


def runs_past_them(settings: Settings) -> bool:
    return covers_them(settings) and (settings.start, settings.end) != PAPER_PERIOD


def as_in_paper(settings: Settings) -> Settings:
    return settings.model_copy(update={"start": FIRST, "end": LAST})


def cut(table: pd.DataFrame) -> pd.DataFrame:
    """A table's rows of those months, as if the sample had ended with them."""
    table = table[table["month"].between(FIRST, LAST)].reset_index(drop=True)
    if "next_ret" not in table:
        return table
    return table.assign(next_ret=table["next_ret"].where(table["month"] < LAST))
