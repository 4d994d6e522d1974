"""`csci explain` as text."""

from collections.abc import Iterator

import pandas as pd

from csci.cli.layout import (
    RATIOS,
    Block,
    limit,
    millions,
    money,
    percent,
    ratio_names,
    score,
    shown,
    table,
    title,
    unit,
)
from csci.lookup import nearness
from csci.lookup.results import Answer
from csci.lookup.verdicts import BASES, TESTS

ITEMS = {
    "dltt": "long-term debt",
    "dlc": "short-term debt",
    "che": "cash and equivalents",
    "ivst": "short-term investments",
    "ivao": "other investments",
    "operating_leases": "operating leases",
    "cash_securities": "cash and securities",
    "interest_income": "interest income",
    "rect": "receivables",
    "idit": "interest income",
    "nopi": "non-operating income",
    "sale": "revenue",
    "at": "total assets",
}
CEILINGS = {
    "impure": "interest is unknown, and taken at the most that cash and investments could earn.",
    "debt": "debt is unknown, and taken as all of total liabilities.",
}


def explanation(answer: Answer) -> Iterator[Block]:
    firm, unknown = answer["firm"], ratio_names(answer["missing"]["ratios"])
    labels = ["id", "SIC"] if "id" in firm else ["permno", "gvkey", "SIC", "NAICS"]
    codes = [f"{name} {firm[name.lower()]}" for name in labels if pd.notna(firm[name.lower()])]
    names = [name for name in (firm["ticker"], firm["name"]) if pd.notna(name)]
    name = ", ".join(names) or f"permno:{firm['permno']}"
    caveat = f" (unknown: {unknown})" if unknown else ""
    yield title(f"{name}: CSCI {score(answer['csci'], unknown)}{caveat} in {answer['month']}")
    yield f"{', '.join(codes)}; market value {money(answer, format(firm['me'], ',.0f'))}m"
    for section in (
        parts,
        *([revenue] if len(answer["revenue_lines"]) else []),
        verdicts,
        breaches,
        accounts,
        gaps,
        history,
    ):
        yield ""
        yield from section(answer)
    yield ""
    yield answer["disclaimer"]


def parts(answer: Answer) -> Iterator[Block]:
    ratios, sector = answer["ratios"], answer["sector"]
    rows = [
        (
            RATIOS[part.name] + ("" if part.weight else " (no weight)"),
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
    yield table(
        ["Part", f">{unit(answer)}", f">Over {unit(answer)}", ">Ratio", ">1 up to", ">0 from", ">Score"], rows
    )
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
        part, whole = money(answer, f"{100 * share:.2f}"), money(answer, "100")
        yield f"Impure share of revenue: {share:.2%}, or {part} to purify in {whole} of dividends."
    if sector["q"] > 0:
        yield "That share leaves out the prohibited sales, but for any that are interest."


def revenue(answer: Answer) -> Iterator[Block]:
    lines = answer["revenue_lines"]
    rows = [
        (
            line.label,
            millions(line.revenue),
            percent(line.share),
            class_of(line.status, line.activity),
        )
        for line in lines.itertuples()
    ]
    yield title(f"Revenue by line, to {lines['period_end'].iloc[0]:%Y-%m-%d}")
    yield table(["Line", f">{unit(answer)}", ">Share", "Class"], rows)
    if answer["sector"]["q"] == 1 and (lines["status"][lines["revenue"] > 0] != "prohibited").any():
        yield "The CSCI takes all its sales as prohibited even so, by its code or by sector.prohibit."
    whole = answer["ratios"].set_index("name").at["impure", "base"]
    if lines["tag"].notna().any() and abs(lines["revenue"].sum() - whole) > 0.005 * whole:
        yield "These lines are for the last year, or for this one to date. Revenue is for four quarters."
    if (lines["revenue"] < 0).any():
        yield "Shares are of the positive lines."
    if lines["activity"].notna().any():
        yield (
            "Lines are classed by their words, which sector.words can override. The class is under the "
            "CSCI's list of sectors: a standard with its own list can differ."
        )


def class_of(status: str, activity: str) -> str:
    if pd.isna(activity):
        return status
    return f"allowed, as the list lacks {activity}" if status == "allowed" else f"{status}: {activity}"


def verdicts(answer: Answer) -> Iterator[Block]:
    rows = []
    remarks: dict[str, list[str]] = {}
    for standard in answer["standards"]:
        tests, deciding = standard["tests"].set_index("test"), standard["deciding_test"]
        doubted = standard["status"] == "questionable"
        word = ("pass" if standard["passes"] else "FAIL") + ("?" if doubted else "")
        names = TESTS | ({"impure": "impure+prohibited"} if standard["shared_limit"] else {})
        # The deciding test, then any other that fails or rests on a ceiling.
        listed = dict.fromkeys(
            [*filter(None, [deciding]), *tests.index[tests["fails"] | tests["ceiling"].notna()]]
        )
        lines = [
            (
                names.get(name, name)
                + ("" if name in ("sector", "impure") else f" / {BASES[standard['denominator']]}"),
                percent(tests["ratio"][name])
                if pd.isna(tests["ceiling"][name])
                else f"<{percent(tests['ceiling'][name])}",
                limit(tests["limit"][name]) + ("*" if tests["buffered"][name] else ""),
                shown(100 * tests["headroom"][name], "+,.1f", ""),
            )
            for name in listed
        ] or [("none could be made", "", "", "")]
        rows.append((standard["label"], word, *map("\n".join, zip(*lines, strict=True))))
        if doubted:
            remarks.setdefault(standard["reason"], []).append(standard["label"])
    yield table(
        [
            "<Imitation of" if answer["rulebook"] == "paper" else "<Standard",
            "<",
            "Deciding test",
            ">Ratio",
            ">Limit",
            ">Room",
        ],
        rows,
    )
    yield "Room is headroom, in percentage points. An N-month value is a mean market value."
    if any("*" in row[4] for row in rows):
        yield "* is a buffer: the limit to enter the index, or to stay in it."
    resting = {
        each["label"]: each["tests"].dropna(subset="ceiling")
        for each in answer["standards"]
        if each["on_ceiling"]
    }
    for test, sentence in CEILINGS.items():
        if labels := [label for label, tests in resting.items() if test in set(tests["test"])]:
            yield f"Under {', '.join(labels)}, the pass rests on a ceiling (<): {sentence}"
    yield from (standard["pending"] for standard in answer["standards"] if standard["pending"])
    yield from (f"? under {', '.join(labels)}: {reason}" for reason, labels in remarks.items())


def breaches(answer: Answer) -> Iterator[Block]:
    passed = [each for each in answer["standards"] if each["passes"]]
    if not passed:
        yield "It passes no screen, so it has none to breach."
        return
    rows = [(each["label"], shown(each["distance"], ".2f"), each["breach"]) for each in passed]
    yield table(["<To breach", ">Distance", "What it would take"], rows)
    yield f"{nearness.NOTE} {nearness.MEANING} {nearness.LASTING}"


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
    period = "year" if year["months"] == 12 else f"{year['months']:g} months"
    yield title(f"Accounts for the {period} to {year['year_end']:%Y-%m-%d}{filed}")
    origin = "XBRL tag" if filings else "Item" if "id" in answer["firm"] else "Compustat item"
    yield table(["<Figure", f">{unit(answer)}", origin], rows)
    if all(item in known and known[item]["value"] > 0 for item in ("che", "ivst")):
        yield "As in the paper, short-term investments are added to cash, which holds them too."
    yield from (f"Filing {accn}:\n{url}" if url else f"Document: {accn}" for accn, url in filings.items())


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
        other = "other " if len(answer["revenue_lines"]) else ""
        lines.append(f"No {other}business segments, so a prohibited side business would not be seen.")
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
            span(year["csci"], ".3f") + ("?" if (year["missing"] != "").any() else ""),
            f"{span(year['passed'], 'd')} of {len(standards)}",
            ratio_names(dict.fromkeys(",".join(year["missing"]).split(","))),
        )
        for end, year in months.groupby("datadate")
    ]
    yield table(["History", "Year-end", ">CSCI", ">Passes", "Unknown ratios"], rows)
