"""How large a file of holdings may be. The largest funds hold about 20,000 securities."""

from csci.common.errors import InputError

TABLE_MB, FILING_MB = 50, 100  # once unpacked
ROWS, COLUMNS, TAGS, MEMBERS = 100_000, 500, 4_000_000, 20
WHAT = "a holdings file"


def refuse_over(file: object, count: float, limit: int, unit: str) -> None:
    if count > limit:
        raise InputError(
            f"{file} has more than {limit:,} {unit}. That is the limit for {WHAT}: check that it is the "
            "right file, and keep one portfolio on one date."
        )
