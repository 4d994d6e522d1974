"""Which file in data_dir is which. The Snakefile calls this, so it imports little."""

import os
import re
from pathlib import Path

from csci.common.errors import InputError
from csci.reading.parts import is_clutter

WHOLE_MARKET = ["all"]  # as `edgar.tickers`, in small letters: ALL is a ticker
TABLE = r"\.(csv|tsv|txt|xlsx?|dta|parquet|zip)(\.gz)?"
PATTERNS = {  # of a file's path inside the folder, in small letters
    "facts": r"(?!.*submissions)(.*\.json|.*facts[^/]*\.zip)|.*\.(x?html?|xml)|.*documents[^/]*\.zip",
    "profiles": r"(?!.*companyfacts).*\.json|.*submissions[^/]*\.zip",
    "filers": rf"(.*/)?[^/]*filers[^/]*{TABLE}",
    "prices": rf"(.*/)?[^/]*prices[^/]*{TABLE}",
    "factors": rf"(.*/)?[^/]*(f-f|factor|momentum)[^/]*{TABLE}",
}
NEEDED = {
    "facts": "company facts: add the SEC's companyfacts.zip, its CIK##########.json files, or 10-Ks",
    "prices": "prices: add prices.csv, with the columns ticker, date, adj_close and market_cap",
    "factors": "factors: add Ken French's F-F_Research_Data_5_Factors_2x3 and F-F_Momentum_Factor files",
}


def find(data_dir: str | None) -> dict[str, list[str]]:
    """The paths of each kind of file. Loose JSON can be facts or a profile: its reader tells which."""
    if data_dir is None:
        raise InputError("source=edgar needs data_dir, a folder of SEC files, or edgar.tickers to download.")
    folder = Path(data_dir).expanduser()
    if not folder.is_dir():
        raise InputError(f"data_dir is {data_dir}, which is not a folder. Give the folder of SEC files.")
    names = sorted(
        Path(parent, name).relative_to(folder).as_posix()
        for parent, _, files in os.walk(folder, followlinks=True)
        for name in files
    )
    names = [name for name in names if not is_clutter(name)]
    found = {
        kind: [(folder / name).as_posix() for name in names if re.fullmatch(pattern, name.lower())]
        for kind, pattern in PATTERNS.items()
    }
    if braced := [path for paths in found.values() for path in paths if re.search("[{}]", path)]:
        raise InputError(f"Snakemake reads braces in a path as a wildcard: rename {braced[0]}.")
    return found


def require(paths: list[str], kind: str) -> list[Path]:
    if not paths:
        raise InputError(f"data_dir has no {NEEDED[kind]}.")
    return list(map(Path, paths))


def memory(wildcards: object, threads: int, attempt: int) -> int:
    """A rule's megabytes. The filings are streamed, so these follow the workers, not the files' size."""
    return attempt * (1000 + 250 * threads)
