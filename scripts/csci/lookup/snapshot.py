"""A few firms as they stand now: their raw tables, put through the pipeline's own stages and kept."""

import shutil
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from importlib.metadata import version
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd

from csci.common import months, store
from csci.common.errors import InputError, Unsupported
from csci.common.locations import PACKAGE
from csci.common.notes import Notes
from csci.lookup.directory import Directory
from csci.lookup.matching import MOST_SUGGESTED, did_you_mean, nearest, unmatched
from csci.lookup.results import Results, today
from csci.pipeline import digests
from csci.pipeline.latest import last_priced
from csci.settings.load import load
from csci.settings.model import Settings
from csci.settings.scope import held, narrow, pick, restore
from csci.sources import raw
from csci.study.memory import Study
from csci.study.stages import STAGES, settings_behind

NOW = {
    "rulebook": "providers",
    # Accounts count from the day of their filing, and until they are as old as the paper lets them be.
    "accounts": {"lag_months": 0, "months_after_filing": 0, "max_age_months": 18},
    "ratios.denominator": "current_me",  # The answer is under a heading of today's prices.
    "ratios.winsorise": "none",  # A score must not depend on the firms that were asked for with it.
}
HISTORY = 60  # months of earlier verdicts, on which the buffers rest
EARLIER_RELEASE = (
    "An earlier release read these filings. It took no leases or interest apart, and missed some debt and "
    "securities. Run the pipeline again before you rely on these verdicts."
)
NO_QUARTERS = (
    "An earlier release read these filings, without their quarters, premiums or interest inside revenue. Run "
    "the pipeline again to add them."
)
KEPT = 30  # snapshots
SEAL = "digest.txt"
QUARTERLY = ["accounts", "facts", "segments"]
Tables = dict[str, pd.DataFrame]


@dataclass
class Snapshot:
    """`rows` are the holdings, with `permco` or else a `reason`. There is no folder if none was found."""

    rows: pd.DataFrame
    folder: Path | None
    source: str
    behind: list[str] = field(default_factory=list)


def place(home: Path, *ingredients: Any) -> Path:
    """The folder of a snapshot. It is another whenever an ingredient or the code is."""
    files = sorted(path for kind in ("*.py", "*.yaml") for path in PACKAGE.rglob(kind))
    code = [*map(digests.stamp, files), version("pandas")]
    return home / "checks" / digests.of_value([*ingredients, code])[:10]


def kept(home: Path) -> list[Path]:
    """The snapshots, newest first."""
    folders = [folder for folder in home.glob("checks/[!.]*") if folder.is_dir()]
    return sorted(folders, key=lambda folder: folder.stat().st_mtime, reverse=True)


def is_whole(folder: Path) -> bool:
    """Whether a snapshot can be used again. One with a notice had a download that failed."""
    if not is_sound(folder) or store.read_notes(folder / "raw/stocks.parquet").notices:
        return False
    folder.touch()
    return True


def is_sound(folder: Path) -> bool:
    """Whether a snapshot's tables are all there, as they were written."""
    with suppress(OSError):
        return (folder / SEAL).read_bytes() == seal(folder).encode()
    return False


def seal(folder: Path) -> str:
    tables = [*sorted(folder.glob("*/*.parquet")), *folder.glob("scores.parquet")]
    return digests.of_value([digests.sha256_of(path) for path in tables])


def window(end: str) -> dict[str, str]:
    return {"start": f"{months.shift(end, -HISTORY):%Y-%m}", "end": end}


def save(tables: Tables, settings: Settings, notes: Notes, folder: Path) -> None:
    """Score raw tables up to their last priced month, and store them as a folder of results."""
    settings = settings.model_copy(update=window(last_priced(tables["stocks"], f"{today():%Y-%m}")))
    notes.settings = pick(
        settings, held(narrow(settings, ["source", "rulebook", *settings_behind("scores")]))
    )
    tables = with_quarters(tables)
    study, stages = Study.of(tables, settings), {}
    with suppress(Unsupported):  # No firm has a score. The raw tables say why.
        for name in STAGES if len(tables["stocks"]) else ():
            stages[name] = study.get(name, settings)
    files = {f"raw/{name}": table for name, table in tables.items()}
    files |= {name if name == "scores" else f"stages/{name}": table for name, table in stages.items()}
    try:
        folder.parent.mkdir(parents=True, exist_ok=True)
        with TemporaryDirectory(prefix=".", dir=folder.parent) as partial:  # It appears whole or not at all.
            for name, table in files.items():
                store.write(table, Path(partial, "new", f"{name}.parquet"), notes)
            store.write_text(seal(Path(partial, "new")), Path(partial, "new", SEAL))
            for old in [folder, *kept(folder.parents[1])[KEPT:]]:
                shutil.rmtree(old, ignore_errors=True)
            Path(partial, "new").rename(folder)
    except OSError as error:
        if not folder.is_dir():  # Otherwise another check has just made the same.
            raise InputError(
                f"Cannot write to {folder.parent}: {error.strerror}. Mend that, or give another --cache-dir."
            ) from None


def with_quarters(tables: Tables) -> Tables:
    """The SEC source's quarterly reports, as further rows of its accounts, facts and segments."""
    joined = {name: table for name, table in tables.items() if not name.startswith("quarter_")}
    for name in QUARTERLY:
        if len(quarters := tables.get(f"quarter_{name}", ())):
            text = dict.fromkeys(tables[name].select_dtypes("category"), object)
            both = pd.concat([table.astype(text) for table in (tables[name], quarters) if len(table)])
            both = both.sort_values(["gvkey", "datadate"], kind="stable", ignore_index=True)
            joined[name] = both.astype(dict.fromkeys(text, "category"))
    return joined


def from_results(results: Results, rows: pd.DataFrame, home: Path) -> Snapshot:
    """From the raw tables of a finished run, with no download."""
    directory = Directory(results)
    month = min(directory.spells["last"].max(), today().replace(day=1))
    rows = directory.identify(rows, month, earlier=True)
    left_out = directory.left_out(rows["ticker"].mask(rows["abroad"] | ~rows["equity"]), "cik")
    rows["permco"] = rows["permco"].fillna(left_out.astype("Int64"))  # The SEC's key is that source's permco.
    unknown = rows["ticker"][rows["permco"].isna()].dropna()[:MOST_SUGGESTED]
    advice = unknown.map(
        lambda ticker: f"It is not in {results.folder}.{did_you_mean(nearest(ticker, directory.names()))}"
    )
    reason = unmatched(rows, "these results", directory.has_cusips).combine_first(advice)
    rows["reason"] = reason.fillna(f"It is not in {results.folder}.")
    companies = sorted(map(int, rows["permco"].dropna().unique()))
    snapshot = Snapshot(rows, None, results.settings.source, [*results.behind])
    if snapshot.source == "edgar" and "doubt" not in results.read("raw/accounts", gvkey=[]):
        snapshot.behind.append(EARLIER_RELEASE)
    elif snapshot.source == "edgar" and not results.has("raw/quarter_accounts"):
        snapshot.behind.append(NO_QUARTERS)
    if companies:
        stamps = [digests.stamp(path) for path in sorted(results.folder.glob("raw/*.parquet"))]
        snapshot.folder = place(home, companies, stamps, results.notes.settings, f"{today():%Y-%m}")
        if not is_whole(snapshot.folder):
            notes = Notes(terms=results.notes.terms)
            save(tables_of(results, companies), settings_of(results), notes, snapshot.folder)
    return snapshot


def tables_of(results: Results, companies: list[int]) -> Tables:
    def rows(table: str, **among: Any) -> pd.DataFrame:
        found = results.read(f"raw/{table}", **among)
        # An earlier release stored fewer columns, and a source can have more.
        lacking = {name: kind for name, kind in raw.COLUMNS.get(table, {}).items() if name not in found}
        return found.reindex(columns=[*found, *lacking]).astype(lacking)

    stocks = rows("stocks", permco=companies)
    links = rows("links", permno=list(stocks["permno"].unique()))
    tables = {
        "stocks": stocks,
        "links": links,
        "delistings": rows("delistings", permno=list(stocks["permno"].unique())),
    }
    filers = [f"{cik:06}" for cik in companies if results.settings.source == "edgar"]  # linked or not
    extras = [
        name for name in ("facts", *(f"quarter_{name}" for name in QUARTERLY)) if results.has(f"raw/{name}")
    ]
    for name in ["accounts", "segments", *extras]:
        tables[name] = rows(name, gvkey=[*links["gvkey"].unique(), *filers])
    return tables | ({"unscored": rows("unscored", cik=companies)} if results.has("raw/unscored") else {})


def settings_of(results: Results) -> Settings:
    """The results' own settings under `providers`. Of any others, what the user added to the paper's."""
    if results.settings.rulebook == "providers":
        chosen = results.settings.ratios.denominator
        return restore(
            results.notes.settings, NOW | ({} if chosen == "year_end_me" else {"ratios.denominator": chosen})
        )
    own, paper = results.settings, load()

    def added(theirs: Mapping[str, Any], shipped: Mapping[str, Any]) -> dict[str, Any]:
        return {key: entry.model_dump() for key, entry in theirs.items() if key not in shipped}

    changes = pick(own, ["source", "stocks", "link", "sector.prohibit", "sector.permit"])
    changes |= {"standards": added(own.standards, paper.standards)}
    return load(changes | {"sector.lists": added(own.sector.lists, paper.sector.lists)}, NOW)
