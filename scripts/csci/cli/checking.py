"""`csci check` as text."""

import shlex
from collections.abc import Iterator
from typing import Any

import pandas as pd
from rich.text import Text

from csci.cli.layout import STYLES, Block, ratio_names, score, short, table
from csci.cli.listings import purifying
from csci.common.text import printable, some
from csci.lookup import nearness
from csci.lookup.results import Answer

SIGNS = {"compliant": "yes", "not compliant": "no", "questionable": "?"}


def verdict_lines(answer: Answer, portfolio: bool) -> Iterator[Block]:
    firms, labels = answer["firms"], {each["key"]: each["label"] for each in answer["standards"]}
    yield Text("\n", no_wrap=True).join(map(line, firms.itertuples()))
    judged = firms[firms["verdict"].isin(SIGNS)]
    if judged.empty:
        return
    days = dict.fromkeys(f"{day:%Y-%m-%d}" for day in judged["priced"].dropna().sort_values())
    first, *later = days or [answer["month"]]
    yield ""
    prices = f", with prices of {' to '.join([first, *later[-1:]])}" if answer["results"] else ""
    yield f"The lines follow {labels[answer['standard']]}{prices}."
    unread = judged[judged["lines_read"].eq(False)]
    if len(unread) and judged["lines_read"].eq(True).any():
        names = some(map(called, unread.itertuples()))
        yield f"A side business may not be seen in {names}: no lines of revenue were read."
    if portfolio:
        yield "By weight: " + ", ".join(f"{w:.1%} {name}" for name, w in answer["weights"].items() if w) + "."
        yield from purifying(answer)
    yield ""
    rows = [
        (short(called(firm), 12), *(SIGNS[getattr(firm, f"verdict_{key}")] for key in labels))
        for firm in judged.itertuples()
    ]
    yield table(["<", *(f"<{label}" for label in labels.values())], rows)
    for firm in judged.dropna(subset="pending").itertuples():
        yield printable(f"{short(called(firm), 60)}: {firm.pending}")
    yield ""
    if judged["breach"].notna().any():
        yield f"{nearness.NOTE} {nearness.LASTING}"
    yield answer["disclaimer"]
    scored = judged.dropna(subset="csci")
    if len(by_ticker := scored[scored["matched_by"] == "ticker"]):
        command = shlex.join(
            ["csci", "explain", by_ticker["identifier"].iloc[0], "--results", answer["results"]]
        )
        yield Text(printable(f"For the detail: {command}"), no_wrap=True)


def called(firm: Any) -> str:
    return firm.name if firm.matched_by == "name" or pd.isna(firm.identifier) else firm.identifier


def line(firm: Any) -> Text:
    name = "matched by name" if firm.matched_by == "name" else firm.firm
    facts = ""
    if pd.notna(firm.csci):
        unknown = f" (unknown: {ratio_names(firm.missing.split(','))})" if firm.missing else ""
        age = "1 month old" if firm.accounts_age_months == 1 else f"{firm.accounts_age_months} months old"
        facts = (
            f" CSCI {score(firm.csci, firm.missing)}{unknown}. Accounts to {firm.year_end:%Y-%m-%d}, {age}."
        )
        if pd.notna(firm.side_businesses):
            facts = f" Revenue: {firm.side_businesses}.{facts}"
    elif firm.verdict in SIGNS:
        facts = " No CSCI."
    breach = f" {firm.breach}" if pd.notna(firm.breach) else ""
    return Text.assemble(
        (printable(short(called(firm), 60)), "bold"),
        printable(f" ({short(name, 60)}): " if pd.notna(name) else ": "),
        (firm.verdict, STYLES.get(firm.verdict, "")),
        printable(f". {firm.reason}{facts}{breach}"),
    )
