"""Make a table by its name in the catalogue."""

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits.table import Table
from csci.exhibits.tables import event, method, portfolios, pricing, replication, robustness, scores
from csci.settings.model import Settings

MODULES = (method, scores, portfolios, event, pricing, robustness, replication)


def build_table(name: str, numbers: Numbers, settings: Settings) -> Table | str:
    """The table, or the reason why the sample cannot support it."""
    make = next(getattr(module, name) for module in MODULES if hasattr(module, name))
    try:
        return make(numbers, settings)
    except Unsupported as reason:
        return str(reason)
