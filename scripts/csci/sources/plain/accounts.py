"""Plain accounts as the raw `accounts`, which gain `industry`, `prohibited_share` and `period_months`."""

import math

import pandas as pd

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading.cells import Table
from csci.settings.model import Plain, Settings
from csci.sources import raw, tidy
from csci.sources.files.folder import Found
from csci.sources.plain import checks, industries
from csci.sources.plain.columns import CONTROLS, ITEMS, SECTORS
from csci.sources.plain.prices import MILLIONS
from csci.sources.plain.rows import NOTHING, Reader, joined, numbers, one_each, spelled_as, text

MONEY = ITEMS | CONTROLS


def accounts(
    found: list[Found], stocks: pd.DataFrame, links: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    reader, plain = Reader(settings, notes), settings.plain
    sheets = [entry.sheet for entry in found if entry.kind == "accounts"]
    names = ["id", "year_end", "filed", "months", *MONEY, *SECTORS]
    frames = {sheet: typed(reader.table(sheet, names)) for sheet in sheets}
    held = {str(sheet): set(frame.columns) for sheet, frame in frames.items()}
    given = joined(frames, "year_end", notes)
    checks.statements_meet(given, held, notes)
    given = given.reindex(columns=given.columns.union([*MONEY, *SECTORS, "filed", "months"]))
    keys = ["id", "month"]
    years = given.groupby(keys, observed=True)[["year_end", "filed"]].max()
    years = years.assign(
        **{
            name: one_each(given, "month", name).set_index(keys)[name]
            for name in [*MONEY, *SECTORS, "months"]
        }
    )
    years = years.reset_index()
    years["id"] = spelled_as(links["gvkey"].cat.categories, years["id"])
    years["months"] = months_covered(years, sheets[0], notes)
    if empty := [name for name in ITEMS if years[name].isna().all()]:
        notes.notice(f"{sheets[0]} has no value at all in {', '.join(empty)}.")
    years = checks.with_signs(years, sheets[0], notes)

    stocks = stocks.merge(links[["permno", "gvkey"]])
    firms = [reader.table(entry.sheet, ["id", *SECTORS]) for entry in found if entry.kind == "firms"]
    years = with_sectors(with_every_firm(years, stocks), firms)
    years = years.dropna(subset=["month", *SECTORS], how="all")
    share = industries.prohibited_share(years, plain.prohibited, settings.sector.words, notes)
    years[list(MONEY)] *= MILLIONS[plain.accounts_unit or plain.unit]
    check_against_prices(years.dropna(subset="month"), stocks, sheets[0], plain, notes)
    made = years.rename(columns={**MONEY, "id": "gvkey", "year_end": "datadate"})
    made = made.assign(sich=tidy.industry(years["sic"]), prohibited_share=share)
    made = made.astype({"gvkey": object}).sort_values(["gvkey", "datadate"], ignore_index=True)
    industry = raw.in_alphabetical_order(made["industry"].astype(raw.TEXT))
    own = {"prohibited_share": made["prohibited_share"], "period_months": made["months"]}
    return raw.typed("accounts", made).assign(industry=industry, **own)


def typed(table: Table) -> pd.DataFrame:
    """A sheet of accounts or of firms, by row number."""
    frame = pd.DataFrame({name: text(table, name) for name in ("id", "industry") if name in table})
    frame = frame.assign(
        **{n: numbers(table, n) for n in (*MONEY, "sic", "prohibited_share", "months") if n in table}
    )
    if "year_end" in table:
        frame["year_end"] = table.dates("year_end", NOTHING)
        # Vendors give a row for every year that was asked for, with nothing in those before or after a firm.
        filled = frame[frame.columns.intersection(list(MONEY))].notna().any(axis=1)
        table.refuse(
            filled & frame["year_end"].isna(), "year_end", "is not allowed beside figures. Add the date."
        )
        table, frame = table.keep(frame["year_end"].notna()), frame.dropna(subset="year_end")
    if "filed" in table:
        frame["filed"] = table.dates("filed", NOTHING)
        table.refuse(frame["filed"] < frame["year_end"], "filed", "is before its year-end. Correct it.")
    if "months" in table:
        wrong = (frame["months"] < 1) | (frame["months"] > 24)
        table.refuse(wrong, "months", "is no period's length. Give the months that its income covers.")
    if "sic" in table:
        wrong = frame["sic"].notna() & ~frame["sic"].isin([0, *range(100, 10_000)])
        table.refuse(wrong, "sic", "is not a four-digit SIC code. Give any other scheme as `industry`.")
    if "prohibited_share" in table:
        wrong = (frame["prohibited_share"] < 0) | (frame["prohibited_share"] > 1)
        table.refuse(
            wrong, "prohibited_share", "is not a share of revenue. Write 5% as 0.05, or with its sign."
        )
    return frame.astype({"industry": object} if "industry" in table else {})


def with_every_firm(years: pd.DataFrame, stocks: pd.DataFrame) -> pd.DataFrame:
    """A row with no figures for each firm that has no accounts: its sector alone can fail it on a list."""
    first = stocks.groupby(stocks["gvkey"].astype(object))["month"].min().drop(years["id"], errors="ignore")
    blank = pd.DataFrame({"id": first.index, "year_end": first.to_numpy()})
    return pd.concat([years, blank], ignore_index=True).astype({"id": "category"}) if len(blank) else years


def with_sectors(years: pd.DataFrame, firms: list[Table]) -> pd.DataFrame:
    """A year with no code takes the firm's nearest, and a firm with none takes that in a sheet of firms."""
    years = years.astype({"industry": "category", "sic": "float64", "prohibited_share": "float64"})
    for name in ("sic", "industry"):
        years[name] = years.groupby("id", observed=True)[name].ffill()
        years[name] = years.groupby("id", observed=True)[name].bfill()
    years = years.astype({"industry": object})
    for table in firms:
        rows = typed(table)
        rows["id"] = spelled_as(years["id"].cat.categories, rows["id"]).astype(object)
        for name in rows.columns.intersection(SECTORS):
            known = rows.dropna(subset=name).drop_duplicates(["id", name])
            again = table.rows.isin(known.index[known.duplicated("id")])
            table.refuse(again, name, "differs from an earlier row for that firm. Keep one.")
            theirs = years["id"].astype(object).map(known.set_index("id")[name])
            years[name] = years[name].where(years[name].notna(), theirs)
    return years


def months_covered(years: pd.DataFrame, sheet: object, notes: Notes) -> pd.Series:
    """The months of each row's income: as given, or else 12. Unknown if the firm reports more often."""
    days = years.groupby("id", observed=True)["year_end"].diff().dt.days
    often = days.groupby(years["id"], observed=True).transform("median") < 300
    if often.any():
        notes.notice(
            f"{sheet} has the accounts of {years.loc[often, 'id'].nunique():,} firm(s) about every "
            f"{days[often].median():.0f} days. Each month takes the latest that are past the lag, where the "
            "paper takes annual ones."
        )
    covered = years["months"].fillna(pd.Series(12.0, years.index).mask(often))
    if (covered.isna() & years[["cost_of_sales", "overheads", "interest_expense"]].notna().any(axis=1)).any():
        notes.notice(
            f"{sheet} does not say how many months its revenue and costs cover, so profitability is unknown.",
            "Add a column `months`: 3 for a quarter, 9 for three to date, and 12 for the last four.",
        )
    return covered


def check_against_prices(
    years: pd.DataFrame, stocks: pd.DataFrame, sheet: object, plain: Plain, notes: Notes
) -> None:
    """The tables must share their ids, and total assets must be of the order of market value."""
    values = (stocks["prc"] * stocks["shrout"] / 1000).set_axis([stocks["gvkey"], stocks["month"]]).dropna()
    ours, theirs = set(years["id"]), set(stocks["gvkey"].unique())
    if not ours & theirs:
        raise InputError(
            f"{sheet} and the prices have no id in common: the accounts have {min(ours, default='none')}, "
            f"and the prices {min(theirs)}. Give both tables the same ids."
        )
    if len(ours & theirs) < 0.9 * max(len(ours), len(theirs)):
        notes.notice(
            f"{len(ours & theirs):,} firms have both prices and accounts, of {len(theirs):,} with prices and "
            f"{len(ours):,} with accounts.",
            "Check that the tables spell their ids alike.",
        )
    assets = years.loc[years["total_assets"] > 0].groupby("id", observed=True)["total_assets"].median()
    ratios = (assets.rename(str) / values.groupby(level=0, observed=True).median().rename(str)).dropna()
    # Banks and a few growth firms can be far from 1, so a unit that the user has stated gets more room.
    limit = 100 if plain.accounts_unit else 30
    if len(ratios) and not 1 / limit < (ratio := ratios.median()) < limit:
        now = MILLIONS[plain.accounts_unit or plain.unit]
        units = ["ones", "thousands", "millions", "billions"]
        likely = min(units, key=lambda unit: abs(math.log(ratio * MILLIONS[unit] / now)))
        raise InputError(
            f"Total assets in {sheet} are {ratio:.3g} times market value in the median firm, so the tables "
            f"differ in unit or currency. If market values are in {plain.unit}, the accounts seem to be in "
            f"{likely}. Set plain.unit to the prices' unit, and plain.accounts_unit to the accounts'."
        )
    if len(odd := ratios.index[~(ratios / ratios.median()).between(1 / 300, 300)]):
        notes.notice(
            f"For {len(odd):,} firm(s), such as {', '.join(odd[:3])}, total assets over market value is 300 "
            "times more or less than in the median firm.",
            "Check their unit and currency.",
        )
