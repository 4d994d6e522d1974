"""`csci explain` as text."""

from collections.abc import Iterator

import pandas as pd

from csci.cli.layout import RATIOS, Block, limit, millions, percent, ratio_names, shown, table, title
from csci.lookup.results import Answer

ITEMS = {
    "dltt": "long-term debt",
    "dlc": "short-term debt",
    "che": "cash and equivalents",
    "ivst": "short-term investments",
    "ivao": "other investments",
    "rect": "receivables",
    "idit": "interest income",
    "nopi": "non-operating income",
    "sale": "revenue",
    "at": "total assets",
}
BASES = {
    "year_end_me": "year-end value",
    "current_me": "current value",
    "mean_me_24": "24-month value",
    "mean_me_36": "36-month value",
    "total_assets": "assets",
    "sale": "revenue",
}
TESTS = {"sector": "prohibited sales", "impure": "impure income", "cash_receivables": "cash+receivables"}


def explanation(answer: Answer) -> Iterator[Block]:
    firm = answer["firm"]
    names = [name for name in (firm["ticker"], firm["name"]) if pd.notna(name)]
    name = ", ".join(names) or f"permno:{firm['permno']}"
    yield title(f"{name}: CSCI {answer['csci']:.3f} in {answer['month']}")
    codes = [
        f"{name} {firm[name.lower()]}"
        for name in ("permno", "gvkey", "SIC", "NAICS")
        if pd.notna(firm[name.lower()])
    ]
    yield f"{', '.join(codes)}; market value ${firm['me']:,.0f}m"
    for section in (score, verdicts, accounts, gaps, history):
        yield ""
        yield from section(answer)
    yield ""
    yield answer["disclaimer"]


def score(answer: Answer) -> Iterator[Block]:
    ratios, sector = answer["ratios"], answer["sector"]
    rows = [
        (
            RATIOS[part.name] + " (no weight)" * (part.weight == 0),
            millions(part.amount),
            millions(part.base),
            percent(part.ratio),
            limit(part.comfort),
            limit(part.outer),
            shown(part.score, ".3f"),
        )
        for part in ratios.itertuples()
    ]
    bounds = limit(sector["comfort"]), limit(sector["outer"])
    rows.append(("prohibited sales", "", "", percent(sector["q"]), *bounds, f"{sector['score']:.3f}"))
    yield table(["Part", ">$m", ">Over $m", ">Ratio", ">1 up to", ">0 from", ">Score"], rows)
    yield (
        f"The first three are over {BASES[ratios['denominator'][0]]}, and impure income is over revenue. The "
        "CSCI is the weighted geometric mean of those four scores, times the last."
    )
    for part in ratios.itertuples():
        if percent(part.ratio) != percent(part.scored_as):
            yield f"Capped and winsorised, {RATIOS[part.name]} is scored as {percent(part.scored_as)}."
    share = answer["impure_share"]
    if pd.isna(share):
        yield "The impure share of revenue, by which dividends are purified, is unknown."
    elif share > 1:
        yield "Impure income exceeds revenue, so the share by which dividends are purified is all of them."
    else:
        yield f"Impure share of revenue: {share:.2%}, or ${100 * share:.2f} to purify in $100 of dividends."
    if sector["q"] > 0:
        yield "That share leaves out the prohibited sales."


def verdicts(answer: Answer) -> Iterator[Block]:
    rows, remarks = [], []
    for standard in answer["standards"]:
        tests, deciding = standard["tests"].set_index("test"), standard["deciding_test"]
        word = "FAIL" if not standard["passes"] else "pass?" if standard["unknown"] else "pass"
        # The deciding test, then any other that fails.
        listed = dict.fromkeys([*filter(None, [deciding]), *tests.index[tests["headroom"] < 0]])
        lines = [
            (
                TESTS.get(name, name)
                + f" / {BASES[standard['denominator']]}" * (name not in ("sector", "impure")),
                percent(tests["ratio"][name]),
                limit(tests["limit"][name]),
                f"{100 * tests['headroom'][name]:+,.1f}",
            )
            for name in listed
        ] or [("none could be made", "", "", "")]
        rows.append((standard["name"], word, *map("\n".join, zip(*lines, strict=True))))
        remarks += standard["unknown"] * standard["passes"]
    yield table(["Standard", ">", "Deciding test", ">Ratio", ">Limit", ">Room"], rows)
    yield "Room is headroom, in percentage points. An N-month value is a mean market value."
    if remarks:
        unknown = ", ".join(TESTS.get(name, name) for name in dict.fromkeys(remarks))
        yield f"pass? rests on a ratio that is not fully known: {unknown}."


def accounts(answer: Answer) -> Iterator[Block]:
    year, rows = answer["accounts"], []
    filings: dict[str, str] = {}
    known = {each["item"]: each for each in year["figures"] if pd.notna(each["value"])}
    for item, figure in known.items():
        facts = figure["facts"]
        filings |= dict(zip(facts["accn"], facts["url"], strict=True))
        parts = list(zip(facts["value"], facts["tag"], strict=True)) or [(figure["value"], item)]
        rows += [("" if n else ITEMS[item], millions(value), tag) for n, (value, tag) in enumerate(parts)]
    filed = shown(year["filed"], ", filed %Y-%m-%d", "")
    yield title(f"Accounts for the year to {year['year_end']:%Y-%m-%d}{filed}")
    yield table(["Figure", ">$m", "XBRL tag" if filings else "Compustat item"], rows)
    if all(item in known and known[item]["value"] > 0 for item in ("che", "ivst")):
        yield "As in the paper, short-term investments are added to cash, which holds them too."
    yield from (f"Filing {accn}:\n{url}" for accn, url in filings.items())


def gaps(answer: Answer) -> Iterator[Block]:
    missing = answer["missing"]
    lines = []
    if missing["ratios"]:
        effect = (
            "is left out of the score, which may flatter it" if missing["treatment"] == "skip" else "scores 0"
        )
        lines.append(f"Unknown ratios: {ratio_names(missing['ratios'])}. Such a ratio {effect}.")
    if missing["items"]:
        lines.append(f"No figure for: {', '.join(ITEMS[item] for item in missing['items'])}.")
    if missing["segments"]:
        lines.append("No business segments, so a prohibited side business would not be seen.")
    yield title("Missing" if lines else "Nothing is missing.")
    yield from lines


def history(answer: Answer) -> Iterator[Block]:
    """A row for each run of months with the same accounts."""
    months = answer["history"]
    standards = [name for name in months if name.startswith("pass_") and name != "pass_binary"]
    months = months.assign(passed=months[standards].sum(axis=1))

    def span(values: pd.Series, form: str) -> str:
        return " to ".join(dict.fromkeys(format(end, form) for end in (values.min(), values.max())))

    rows = [
        (
            span(year["month"], ""),
            f"{end:%Y-%m-%d}",
            span(year["csci"], ".3f"),
            f"{span(year['passed'], 'd')} of {len(standards)}",
            ratio_names(year["missing"].iloc[-1].split(",")),
        )
        for end, year in months.groupby("datadate")
    ]
    yield table(["History", "Year-end", ">CSCI", ">Passes", "Unknown ratios"], rows)
