"""How many rows each filter dropped, as numbers."""

import pandas as pd

from csci.common.notes import Notes
from csci.common.numbers import by_row


def funnel(notes: Notes) -> pd.DataFrame:
    """Each table's filters together, in the order in which they ran."""
    stages = list(dict.fromkeys(step["stage"] for step in notes.funnel))
    steps = sorted(notes.funnel, key=lambda step: stages.index(step["stage"]))
    return by_row(
        {
            f"{step['stage']}: {step['reason']}": {
                "rows": step["rows"],
                "dropped": step["dropped"],
                "left": step["rows"] - step["dropped"],
            }
            for step in steps
        }
    )
