"""Whether some firms are compliant now: a verdict, its reason and its age for each."""

from contextlib import suppress
from pathlib import Path

import pandas as pd

from csci.common import months, store
from csci.common.activities import ALLOWED
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.text import some
from csci.compliance.outcomes import COMPLIANT, NOT_COMPLIANT, QUESTIONABLE, activities, outcomes
from csci.compliance.sector import prohibited
from csci.compliance.terms import OVERLAP
from csci.lookup import nearness
from csci.lookup.directory import Directory
from csci.lookup.explain import DISCLAIMER, revenue_lines
from csci.lookup.fund import purification
from csci.lookup.matching import match_notices
from csci.lookup.results import Answer, Results, heading, months_since, today
from csci.lookup.snapshot import NOW, Snapshot
from csci.lookup.verdicts import business_of, judged, label_of, pending, rules_in
from csci.settings.load import load
from csci.settings.model import Rule, SectorList, Settings
from csci.settings.scope import restore

NOT_FOUND, NOT_A_STOCK = "not found", "not a stock"
VERDICTS = [COMPLIANT, QUESTIONABLE, NOT_COMPLIANT, NOT_FOUND, NOT_A_STOCK]
SCORED = ["csci", "missing", "impure_share", "q", OVERLAP, "datadate", "filed"]
LINES = ["side_businesses", "lines_read"]
MORE = ["on_ceiling", *LINES]
SMALL = 0.001  # of revenue: a line that is not worth naming
NEARNESS = ["distance", "breach"]
FRESH = pd.Timedelta(days=5)  # The last close before a long weekend is still the latest.


def check(snapshot: Snapshot, standard: str | None) -> Answer:
    """`verdict` and `reason` are those of `standard`, or of the first. Every standard has a column too."""
    folder, rows = snapshot.folder, snapshot.rows
    notes = (
        store.read_notes(folder / "raw/stocks.parquet")
        if folder
        else Notes({"source": snapshot.source, "rulebook": "providers"})
    )
    settings = restore(notes.settings) if folder else load(NOW)
    lead = standard_of(standard, settings)
    month = pd.Timestamp(settings.end) if folder else today()
    standards = list(dict.fromkeys([*settings.standards, lead]))
    firms = verdicts_in(folder, month, settings) if folder else pd.DataFrame()
    results = folder if folder and (folder / "scores.parquet").is_file() else None
    if results:
        codes = settings.sector.codes(rules_in(month, settings)[lead].sector_list)
        firms = firms.join(lines_of(firms, store.read(results / "raw/segments.parquet"), codes))

    keys = [f"verdict_{key}" for key in standards]
    firms = firms.rename(columns={f"{name}_{lead}": name for name in NEARNESS}).reindex(
        columns=[
            "firm",
            "priced",
            "pending",
            *SCORED,
            *LINES,
            *keys,
            f"reason_{lead}",
            f"on_ceiling_{lead}",
            *NEARNESS,
        ]
    )
    rows = rows.join(firms, on="permco")
    absent = pd.Series(NOT_FOUND, rows.index).where(rows["equity"] & (rows["weight"] >= 0), NOT_A_STOCK)
    rows[keys] = rows[keys].astype(object).apply(lambda column: column.combine_first(absent))
    rows = rows.assign(
        verdict=rows[f"verdict_{lead}"],
        reason=rows[f"reason_{lead}"].astype(object).combine_first(rows["reason"]),
        on_ceiling=rows[f"on_ceiling_{lead}"].eq(True),
        breach=rows["breach"].mask(rows[f"verdict_{lead}"] == NOT_COMPLIANT),
        year_end=rows["datadate"],
        accounts_age_months=rows["datadate"].dropna().map(months_since).astype("Int64"),
    )
    notices = [*notes.notices, *match_notices(rows), *(Results(results).general_notices() if results else [])]
    answer = heading(results, notes, month, notices, snapshot.behind)
    priced = pd.to_datetime(rows["priced"]).dropna()
    if len(priced) and priced.min() < today() - FRESH:
        answer["warnings"].append(f"The prices are not today's: some end on {priced.min():%Y-%m-%d}.")
    shown = ["identifier", "name", "firm", "weight", "matched_by", "verdict", "reason", "csci", "missing"]
    return answer | {
        "standard": lead,
        "standards": [{"key": key, "label": label_of(key, settings)} for key in standards],
        "weights": rows.groupby("verdict")["weight"].sum().reindex(VERDICTS, fill_value=0).to_dict(),
        "purification": purification(rows),
        "firms": rows[
            [
                *shown,
                "impure_share",
                "year_end",
                "filed",
                "accounts_age_months",
                "priced",
                *keys,
                "pending",
                *MORE,
                *NEARNESS,
            ]
        ],
        "disclaimer": DISCLAIMER,
    }


def standard_of(key: str | None, settings: Settings) -> str:
    if key and key not in settings.binary_screens:
        raise InputError(f"{key} is not a standard. Give --standard one of {', '.join(settings.standards)}.")
    return key or next(iter(settings.standards))


def verdicts_in(folder: Path, month: pd.Timestamp, settings: Settings) -> pd.DataFrame:
    """Every firm of a snapshot under every standard. It is kept there, for the next time that it is asked."""
    path = folder / "verdicts.parquet"
    with suppress(OSError, ValueError):
        return store.read(path).set_index("permco")
    results = Results(folder) if (folder / "scores.parquet").is_file() else None
    firms = judge(described(folder, month), results, month, settings)
    with suppress(OSError):  # It only saves time.
        store.write(firms.reset_index(names="permco"), path, Notes())
    return firms


def described(folder: Path, month: pd.Timestamp) -> pd.DataFrame:
    """By permco, each firm's name and code, and the source's `reason` for withholding it or its last year."""

    def read(table: str, *columns: str) -> pd.DataFrame:
        path = folder / f"raw/{table}.parquet"
        found = store.read(path) if path.is_file() else pd.DataFrame()
        return found.rename(columns={"siccd": "sic", "cik": "permco"}).reindex(columns=columns).astype(object)

    stocks = read("stocks", "permco", "month", "ticker", "name", "sic", "naics").sort_values("month")
    stocks = stocks.merge(read("priced", "ticker", "date"), "left").rename(columns={"date": "priced"})
    left_out = read("unscored", "permco", "name", "sic", "reason", "datadate")
    years = read("accounts", "permco", "datadate", "filed", "doubt")
    years = years[
        pd.to_datetime(years["filed"]).fillna(pd.to_datetime(years["datadate"])) < months.shift(month, 1)
    ]
    years = years.drop_duplicates("permco", keep="last").dropna(subset="doubt")
    why = [
        f"Its year to {year.datadate:%Y-%m-%d} is not scored: {year.doubt}." for year in years.itertuples()
    ]
    rows = [years.assign(reason=why), left_out[left_out["datadate"].isna()], stocks]
    firms = pd.concat([each.astype(object) for each in rows]).astype({"permco": "int64"})
    firms = firms.groupby("permco")[["name", "sic", "naics", "priced", "reason"]].last()
    types = {"sic": "Int32", "naics": "Int32", "reason": object, "priced": "datetime64[ns]"}
    return firms.astype(types).rename(columns={"name": "firm"})


def latest_scores(results: Results | None, firms: pd.DataFrame, month: pd.Timestamp) -> pd.DataFrame:
    """The month's scores by permco, but for those whose accounts are not the last that were filed."""
    if not results or month not in results.months:
        return pd.DataFrame(columns=[*SCORED, "gvkey"])
    scores = results.with_figures(results.read("scores", month=month))
    scores = scores.merge(results.read("stages/linked", ["account", "filed"])).set_index("permco", drop=False)
    return results.with_overlap(scores[firms["reason"].reindex(scores.index).isna()].rename_axis(None))


def lines_of(firms: pd.DataFrame, segments: pd.DataFrame, codes: SectorList) -> pd.DataFrame:
    """For the scored firms: whether their lines were read, and their side businesses under one list."""
    scored = firms.dropna(subset="gvkey")
    years = dict(list(segments.groupby(["gvkey", "datadate"], observed=True)))
    found = [years.get(key) for key in zip(scored["gvkey"], scored["datadate"], strict=True)]
    lines = [None if own is None else revenue_lines(own, codes) for own in found]
    named = [None if own is None else side_businesses(own) for own in lines]
    read = [own is not None and any(own["whole"]) for own in lines]
    return pd.DataFrame({"side_businesses": named, "lines_read": read}, scored.index)


def side_businesses(lines: pd.DataFrame) -> str | None:
    """The largest lines that some standard may prohibit, in words."""
    named = lines[((lines["status"] != ALLOWED) | lines["activity"].notna()) & (lines["share"] >= SMALL)]
    shares = [f"{line.label} {line.share:.1%} ({line.status})" for line in named.itertuples()]
    return some(shares) if shares else None


def judge(
    firms: pd.DataFrame,
    results: Results | None,
    month: pd.Timestamp,
    settings: Settings,
) -> pd.DataFrame:
    """Each standard's verdict and reason. With no score a firm is questionable, unless its code decides."""
    scores = latest_scores(results, firms, month)
    rest = firms.drop(scores.index)
    why = pd.Series(f"It has no recent accounts, or no market value for {month:%Y-%m}.", rest.index)
    if results and len(rest):
        why = Directory(results).why_no_score(rest.index.to_series(), month)
    why = rest["reason"].combine_first(why)
    found, changes = firms.join(scores[[*SCORED, "gvkey"]]), [pd.Series(dtype=object)]
    if results and len(scores):
        found = found.join(nearness.described(results, scores, []))
    for key, rule in rules_in(month, settings).items():
        both = []
        if len(scores):
            lines = outcomes(scores, key, settings)
            both.append(judged(scores, lines, rule))
            changes.append(pending(scores, lines, key, settings).dropna())
        both += [by_code(rest.assign(why=why), rule, settings)] if len(rest) else []
        found[[f"{name}_{key}" for name in ("verdict", "reason", "on_ceiling")]] = pd.concat(both)
    return found.assign(pending=pd.concat(changes).groupby(level=0).agg(" ".join))


def by_code(firms: pd.DataFrame, rule: Rule, settings: Settings) -> pd.DataFrame:
    codes = settings.sector.codes(rule.sector_list)
    activity, unsettled = activities(firms, rule, settings)
    banned = prohibited(firms["sic"], firms["naics"], codes) & ~unsettled & (rule.sector is not None)
    business = [business_of(*pair) for pair in zip(activity, firms["sic"], strict=True)]
    status = pd.Series(QUESTIONABLE, firms.index).mask(banned, NOT_COMPLIANT)
    return pd.DataFrame(
        {
            "status": status,
            "reason": firms["why"].mask(banned, pd.Series(business, firms.index)),
            "on_ceiling": False,
        }
    )
