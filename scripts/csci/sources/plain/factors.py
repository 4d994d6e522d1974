"""The raw `factors` of a plain market: Ken French's, the user's own, or the sample's own market."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.terms import held_factors
from csci.reading.parts import top
from csci.reading.sheets import Sheet
from csci.settings.model import Plain, Settings
from csci.sources import french, raw
from csci.sources.files.folder import Found
from csci.sources.files.tables import note_gaps
from csci.sources.plain import columns


def factors(found: list[Found], stocks: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """A factor that no file gives is a column with no value."""
    plain, market = settings.plain, own_market(stocks)
    frame, foreign = pd.DataFrame(index=market.index), ""
    if found:
        foreign = other_currency([entry.sheet for entry in found], plain, notes)
        frame = from_files([entry.sheet for entry in found], settings, notes)
    if "rf" not in frame or (foreign and plain.risk_free is not None):
        if plain.risk_free is None:
            notes.notice(
                "No file gives a risk-free rate, so it is 0.", "Set plain.risk_free, such as 0.03 a year."
            )
        frame["rf"] = (plain.risk_free or 0) / 12
    elif plain.risk_free is not None:
        notes.notice("plain.risk_free is not used, since the factor file has a risk-free rate.")
    if own := "mktrf" not in frame:
        frame["mktrf"] = market - frame["rf"]
        if found:
            notes.notice(
                "The factors have no column mktrf, so the sample's own market is used.",
                "If they hold the market's excess return, name its header in plain.columns, as {mktrf: MKT}.",
            )
    else:
        check_fit(market, frame["mktrf"], notes)
    if (rate := frame["rf"].mean()) > 0.015:
        notes.notice(
            f"The risk-free rate averages {rate:.1%} a month.", "Check that it is not a yearly rate."
        )
    frame = frame.dropna(subset="mktrf")
    if frame.index.intersection(market.index).empty:
        raise InputError("The factors and the returns have no month in common. Add the factors' other years.")
    made = raw.typed("factors", frame.rename_axis("month").reset_index())
    note_gaps(made["month"], "M", "factors", notes)
    notes.terms |= {"factors": held_factors(made), "own_market": own, "factor_currency": foreign}
    return made


def own_market(stocks: pd.DataFrame) -> pd.Series:
    """The return of every firm, weighted by its value at the end of the month before."""
    follows = np.diff(months.key(stocks["permno"], months.number(stocks["month"])), prepend=0) == 1
    weight = (stocks["prc"] * stocks["shrout"]).shift().where(follows & stocks["ret"].notna())
    sums = pd.DataFrame({"gain": weight * stocks["ret"], "weight": weight}).groupby(stocks["month"]).sum()
    return (sums["gain"] / sums["weight"]).dropna()


def from_files(sheets: list[Sheet], settings: Settings, notes: Notes) -> pd.DataFrame:
    wanted = {}
    for sheet in sheets:
        held = columns.resolve(sheet.columns, settings.plain.columns)
        names = {header: name for name, header in held.items() if name in ("date", *columns.FACTORS)}
        headers = (
            names.get(header, header.lower() or f"column {n}") for n, header in enumerate(sheet.columns, 1)
        )
        wanted[replace(sheet, columns=tuple(headers))] = [name for name in columns.FACTORS if name in held]
    frame = french.merged(wanted, notes, settings.files).set_index("month").dropna(axis=1, how="all")
    return notes.keep(frame, frame.notna().all(axis=1), "factors", "a factor is missing")


def other_currency(sheets: list[Sheet], plain: Plain, notes: Notes) -> str:
    """The factors' currency, if it is not that of the returns and the user has accepted that."""
    currencies = {sheet: currency_of(sheet, plain) for sheet in sheets}
    for sheet, currency in currencies.items():
        if not currency:
            notes.notice(
                f"{sheet} is taken to be in the returns' currency.",
                "If it is not, set plain.factor_currency.",
            )
        elif not plain.currency:
            raise InputError(
                f"{sheet} is in {currency}. Set plain.currency, to say whether the prices are too."
            )
        elif currency != plain.currency:
            problem = f"{sheet} is in {currency}, and the returns are in {plain.currency}, so alphas"
            if not plain.mix_currencies:
                raise InputError(
                    f"{problem} would hold the exchange rate's moves. Export prices and accounts in "
                    f"{currency}; or remove the file, to use the sample's own market; or set "
                    "plain.mix_currencies to true. For a file of your own, set plain.factor_currency."
                )
            notes.notice(f"{problem} hold the exchange rate's moves.")
            return currency
    return ""


def currency_of(sheet: Sheet, plain: Plain) -> str | None:
    """All of Ken French's files are in dollars. One with his preamble is his; one with his names may be."""
    if sheet.part.format == "text" and re.match(r"\W*This file was created", top(sheet.part)):
        return "USD"
    his = {"mkt-rf", "wml"}.intersection(header.strip().lower() for header in sheet.columns)
    return plain.factor_currency or ("USD" if his else None)


def check_fit(market: pd.Series, mktrf: pd.Series, notes: Notes) -> None:
    """A price dated on the first of a month can be that of the month before, as Datastream's are."""
    both = pd.DataFrame({"ours": market, "same": mktrf, "earlier": mktrf.shift(freq="MS")}).dropna()
    if len(both) >= 24 and (fit := both.corr()["ours"])["earlier"] > max(fit["same"], 0.4):
        notes.notice(
            f"The sample follows the previous month's market factor (correlation {fit['earlier']:.2f}) "
            f"more than its own month's ({fit['same']:.2f}).",
            "Prices must be those at each month's end.",
        )
