"""Make a table by its name in the catalogue."""

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.catalogue import sections
from csci.exhibits.table import Table
from csci.exhibits.tables import (
    claims,
    event,
    further,
    method,
    official,
    portfolios,
    pricing,
    replication,
    robustness,
    scores,
)
from csci.settings.model import Settings

MODULES = (method, scores, portfolios, event, official, pricing, robustness, replication, further, claims)


def require_comparison(name: str, numbers: Numbers) -> None:
    if not any(
        each.name == name for section in sections(words.compares(numbers)).values() for each in section
    ):
        raise Unsupported("The paper's figures are for another market.")


def build_table(name: str, numbers: Numbers, settings: Settings) -> Table | str:
    """The table, or the reason why the sample cannot support it."""
    make = next(getattr(module, name) for module in MODULES if hasattr(module, name))
    try:
        require_comparison(name, numbers)
        return make(numbers, settings)
    except Unsupported as reason:
        return str(reason)
