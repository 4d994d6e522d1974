"""Made-up main documents in inline XBRL. Amounts are given in millions."""

from datetime import date, timedelta
from html import escape

HEAD = """<?xml version="1.0" encoding="utf-8"?>
<html xmlns="http://www.w3.org/1999/xhtml" xmlns:ix="http://www.xbrl.org/2013/inlineXBRL"
 xmlns:xbrli="http://www.xbrl.org/2003/instance" xmlns:xbrldi="http://xbrl.org/2006/xbrldi"><body>"""
AXES = {
    "segment": "us-gaap:StatementBusinessSegmentsAxis",
    "product": "srt:ProductOrServiceAxis",
    "region": "srt:StatementGeographicalAxis",
    "stage": "srt:ConsolidationItemsAxis",
    "entity": "srt:ConsolidatedEntitiesAxis",
}


def row(label, tag, value, **members):
    """A tag of None is a row of plain text. `own:Name` is the filer's own tag."""
    return label, tag, value, members


def split(axis, tag="Revenues", **lines):
    return [
        row(name.replace("_", " "), tag, value, **{axis: name.replace("_", "")})
        for name, value in lines.items()
    ]


TOTAL = row("Total revenue", "Revenues", 1000)
INCOME = [TOTAL, row("Interest income", "InvestmentIncomeInterest", 10)]
LOANS = [row("Long-term debt", "LongTermDebtNoncurrent", 100)]


def sheet(current=(), later=LOANS):
    return [
        row("Cash", "CashAndCashEquivalentsAtCarryingValue", 50),
        row("Receivables", "AccountsReceivableNetCurrent", 50),
        row("Plant", "PropertyPlantAndEquipmentNet", 900),
        row("Total assets", "Assets", 1000),
        row("Payables", "AccountsPayableCurrent", 40),
        *current,
        row("Total current liabilities", "LiabilitiesCurrent", 40 + sum(each[2] for each in current)),
        *later,
        row("Total liabilities", "Liabilities", 40 + sum(each[2] for each in (*current, *later))),
        row("Total liabilities and equity", "LiabilitiesAndStockholdersEquity", 1000),
    ]


def page(
    *notes,
    balances=None,
    income=INCOME,
    before=(),
    cik=7,
    end="2023-12-31",
    days=364,
    form="10-K",
    unit="USD",
):
    """`notes` are further tables of flows, and `before` the flows of a year before."""
    contexts, last = {}, date.fromisoformat(end)

    def context(period, members):
        explicit = "".join(
            f'<xbrldi:explicitMember dimension="{AXES[axis]}">own:{member}Member</xbrldi:explicitMember>'
            for axis, member in members.items()
        )
        body = f"<xbrli:entity><xbrli:segment>{explicit}</xbrli:segment></xbrli:entity><xbrli:period>{period}"
        return contexts.setdefault(f"{body}</xbrli:period>", f"c{len(contexts)}")

    def flow(end):
        return (
            f"<xbrli:startDate>{end - timedelta(days)}</xbrli:startDate><xbrli:endDate>{end}</xbrli:endDate>"
        )

    def table(rows, period):
        cells = []
        for label, tag, value, members in rows:
            text = f"{abs(value):,}"
            if tag:
                name, sign = tag if ":" in tag else f"us-gaap:{tag}", ' sign="-"' if value < 0 else ""
                text = (
                    f'<ix:nonFraction name="{name}" contextRef="{context(period, members)}" unitRef="u" '
                    f'scale="6" decimals="-6" format="ixt:num-dot-decimal"{sign}>{text}</ix:nonFraction>'
                )
            cells.append(
                f"<tr><td>{escape(label)}</td><td>$</td><td>{f'({text})' if value < 0 else text}</td></tr>"
            )
        return f"<table>{''.join(cells)}</table>"

    tables = [table(balances or sheet(), f"<xbrli:instant>{end}</xbrli:instant>")]
    tables += [
        *(table(rows, flow(last)) for rows in (income, *notes)),
        table(before, flow(last - timedelta(365))),
    ]
    cover = {
        "EntityCentralIndexKey": f"{cik:010}",
        "DocumentType": form,
        "EntityRegistrantName": f"Firm {cik}",
    }
    named = [
        f'<ix:nonNumeric name="dei:{key}" contextRef="c0">{text}</ix:nonNumeric>'
        for key, text in cover.items()
    ]
    resources = [f'<xbrli:context id="{key}">{body}</xbrli:context>' for body, key in contexts.items()]
    resources.append(f'<xbrli:unit id="u"><xbrli:measure>iso4217:{unit}</xbrli:measure></xbrli:unit>')
    return "\n".join(
        [HEAD, "<ix:header>", *named, *resources, "</ix:header>", *tables, "</body></html>"]
    ).encode()
