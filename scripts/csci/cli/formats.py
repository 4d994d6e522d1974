"""Answers as JSON and CSV."""

import json
import math
from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd

from csci.common.text import inert
from csci.lookup.results import Answer


def plain(value: Any) -> Any:
    """In JSON's own types. Unknown is null; an infinite ratio, which JSON cannot hold, is "Infinity"."""
    if isinstance(value, pd.DataFrame):
        return plain(value.to_dict("records"))
    if isinstance(value, dict):
        return {key: plain(entry) for key, entry in value.items()}
    if isinstance(value, list):
        return [plain(entry) for entry in value]
    if pd.isna(value):
        return None
    if isinstance(value, pd.Timestamp):
        return f"{value:%Y-%m-%d}"
    if isinstance(value, float) and math.isinf(value):
        return "Infinity" if value > 0 else "-Infinity"
    return value.item() if isinstance(value, np.generic) else value


def as_json(answer: Answer) -> str:
    return json.dumps(plain(answer), indent=2, allow_nan=False)


def fields(answer: Answer) -> pd.DataFrame:
    """An answer as two columns, with a row such as `standards.sp.passes` for each of its values."""

    def leaves(value: Any, path: str) -> Iterator[tuple[str, Any]]:
        if isinstance(value, dict):
            for key, entry in value.items():
                yield from leaves(entry, f"{path}.{key}" if path else key)
        elif isinstance(value, list) and value and isinstance(value[0], dict):
            for entry in value:
                (_, name), *rest = entry.items()  # The first field names the entry.
                yield from leaves(dict(rest), f"{path}.{name}")
        else:
            yield path, "; ".join(value) if isinstance(value, list) else value

    return pd.DataFrame(leaves(plain(answer), ""), columns=["field", "value"], dtype=object)


def as_csv(rows: pd.DataFrame, answer: Answer) -> str:
    """Every row carries its month, marks, rulebook and warnings, so that no cut of the file loses them."""
    rows = rows.assign(
        month=answer["month"],
        marks=" ".join(answer["marks"]),
        rulebook=answer["rulebook"],
        warnings=" ".join(answer["warnings"]),
    )
    text = rows.select_dtypes(["object", "string", "category"])
    safe = {name: pd.Series(map(inert, column), rows.index, object) for name, column in text.items()}
    return rows.assign(**safe).to_csv(index=False, lineterminator="\n")
