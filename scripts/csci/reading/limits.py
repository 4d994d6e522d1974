"""How much a table may hold. Each check looks ahead, so that a refusal takes seconds."""

from csci.common.errors import InputError
from csci.settings.model import Files

CELLS_PER_GIGABYTE = 20_000_000  # of the columns that are read, which must fit in memory
WORKBOOK_GIGABYTES, WORKBOOK_CELLS = 2, 100_000_000  # A workbook is read whole.
PACKING, PACKED_FROM = 200, 250_000_000  # times smaller, and from how many bytes that counts
WHOLE_MB = 100  # of a web page or a file of holdings, which are read whole
COUNTS = {"rows": 100_000, "columns": 500, "tags": 4_000_000, "files inside": 20}  # Funds hold up to 20,000.


class Limit(float):
    """Gigabytes that no setting gives, with what to do about a larger file."""

    remedy: str


def limited(options: Files, megabytes: float, what: str) -> Files:
    """The same options with a lower limit, for a small kind of input such as "a holdings file"."""
    limit = Limit(megabytes / 1000)
    limit.remedy = f"That is the limit for {what}: check that it is the right file."
    return options.model_copy(update={"max_gigabytes": min(options.max_gigabytes, limit)})


def remedy(gigabytes: float) -> str:
    return getattr(gigabytes, "remedy", "Export fewer variables or years, or raise files.max_gigabytes.")


def check_bytes(file: object, size: float, gigabytes: float) -> None:
    if size > gigabytes * 1e9:
        limit = f"{gigabytes:g} GB" if gigabytes >= 1 else f"{gigabytes * 1000:g} MB"
        raise InputError(f"{file} holds more than {limit} once unpacked. {remedy(gigabytes)}")


def check_cells(file: object, cells: float, gigabytes: float) -> None:
    if cells > (limit := gigabytes * CELLS_PER_GIGABYTE):
        raise InputError(f"{file} has more than {limit:,.0f} cells to read. {remedy(gigabytes)}")


def check_count(file: object, count: float, unit: str, gigabytes: float) -> None:
    if count > COUNTS[unit]:
        raise InputError(f"{file} has more than {COUNTS[unit]:,} {unit}. {remedy(gigabytes)}")


def check_span(file: object, rows: int, columns: int, gigabytes: float) -> None:
    if rows * columns > (limit := min(WORKBOOK_CELLS, 5 * gigabytes * CELLS_PER_GIGABYTE)):
        raise InputError(
            f"{file} has a sheet of {rows:,} rows and {columns:,} columns, which is over {limit:,.0f} cells. "
            "Clear what lies outside the table, or save it as CSV."
        )


def check_packing(file: object, size: int, stored: int) -> None:
    if size > max(PACKED_FROM, PACKING * stored):
        raise InputError(
            f"{file} unpacks to more than {PACKING} times its size, which no real table does. Check that it "
            "is the right file. If it is, unpack it."
        )
