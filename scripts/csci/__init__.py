"""The Continuous Shariah Compliance Index. Only the names in `__all__` are public."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from csci.common.errors import InputError

if TYPE_CHECKING:
    from csci.api import score_firm, score_ratios
    from csci.api.study import Study, load

__all__ = ["InputError", "Study", "load", "score_firm", "score_ratios"]


def __getattr__(name: str) -> Any:
    """Import pandas only when the API is used: the Snakefile imports this package on every run."""
    if name not in __all__:
        raise AttributeError(f"module 'csci' has no attribute {name!r}")
    return getattr(import_module("csci.api.study" if name in ("Study", "load") else "csci.api"), name)


def __dir__() -> list[str]:
    return __all__
