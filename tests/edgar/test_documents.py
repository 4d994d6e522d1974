"""Filings' main documents: the parser, debt by segment, revenue by line, and quarters."""

import random
import re

import pandas as pd
import pytest

from csci.common.activities import classify
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources.edgar import documents, inline, statements
from csci.sources.edgar.accounts import read_filings
from tests.edgar import filings
from tests.edgar.filings import company, report
from tests.edgar.pages import INCOME, TOTAL, page, row, sheet, split

SEGMENTS = [*split("segment", Tools=880, Insurance=120), TOTAL]


def read(folder, *pages, facts=(), words=None, notes=None):
    paths = [filings.write_zip(folder / "companyfacts.zip", *facts)] if facts else []
    for number, text in enumerate(pages):
        paths.append(folder / f"{number}.htm")
        paths[-1].write_bytes(text)
    return read_filings(paths, notes or Notes(), words=words)


def lines_of(folder, *tables, words=None, **options):
    """By label, each line's revenue: with ! if it is prohibited, and ? if it is doubtful."""
    lines = read(folder, page(*tables, **options), words=words).segments
    assert lines["sales"].sum() == 1000
    marks = lines["sics1"].notna().map({True: "!", False: ""}).mask(lines["doubtful_sic"].notna(), "?")
    return dict(zip(lines["label"].astype(str) + marks, lines["sales"], strict=True))


def debt_of(accounts):
    return accounts[["dlc", "dltt"]].fillna(0).iloc[-1].tolist()


def test_a_document_gives_the_accounts_that_company_facts_give(tmp_path):
    amounts = {tag: value for _, tag, value, _ in [*sheet(), *INCOME]}
    expected = filings.read(tmp_path, company(7, report("2023-12-31", base=amounts)))
    found = read(tmp_path, page())
    pd.testing.assert_frame_equal(
        found.accounts.drop(columns="filed"), expected.accounts.drop(columns="filed")
    )
    assert found.accounts["filed"].isna().all() and set(found.facts["accn"]) == {"0.htm"}
    both = read(tmp_path, page(SEGMENTS), facts=[company(7, report("2023-12-31", base=amounts))])
    pd.testing.assert_frame_equal(both.accounts, expected.accounts)
    assert len(both.segments) == 2


@pytest.mark.parametrize(
    ("attributes", "text", "value"),
    [
        ('scale="3" format="ixt:num-dot-decimal"', "1,234.5", 1_234_500),
        ('scale="6" sign="-" format="ixt:numdotdecimal"', "<b>2</b>", -2e6),
        ('scale="-2" format="ixt:num-comma-decimal"', "1.234,5", 12.345),
        ('format="ixt:fixed-zero"', "—", 0),
        ('format="ixt:zerodash" scale="6"', "-", 0),
        ('scale="9999"', "1", None),
        ("", "", None),
    ],
)
def test_a_value_is_its_text_scaled_and_signed(attributes, text, value):
    fact = f'<ix:nonFraction name="a:Tried" contextRef="c0" unitRef="u" {attributes}>{text}</ix:nonFraction>'
    facts = inline.parse(page().replace(b"</body>", f"{fact}</body>".encode()), "").facts
    assert [fact.value for fact in facts if fact.tag == "Tried"] == ([] if value is None else [value])


SAVED = {
    "a mark of byte order": lambda text: b"\xef\xbb\xbf" + text,
    "UTF-16": lambda text: text.decode().encode("utf-16"),
    "the archive's wrapper": lambda text: (
        b"<DOCUMENT>\n<TYPE>10-K\n<XBRL>\n" + text + b"\n</XBRL>\n</DOCUMENT>"
    ),
    "a browser": lambda text: re.sub(rb"</?\w+:\w+|\w+Ref=", lambda m: m[0].lower(), text[39:]).replace(
        b"$", b"&nbsp;<br>"
    ),
}


@pytest.mark.parametrize("how", SAVED)
def test_however_it_was_saved(how):
    assert inline.parse(SAVED[how](page(SEGMENTS)), "").facts == inline.parse(page(SEGMENTS), "").facts


def test_entities_are_refused_and_nothing_is_fetched(tmp_path, server):
    (tmp_path / "secret.txt").write_text("120")
    for source in (f'SYSTEM "{(tmp_path / "secret.txt").as_uri()}"', f'SYSTEM "{server.address}/e"', '"120"'):
        text = page().replace(b"<html", f"<!DOCTYPE html [<!ENTITY e {source}>]><html".encode())
        for saved in (text, text.decode().encode("utf-16")):
            with pytest.raises(InputError, match=r"0.htm declares entities"):
                read(tmp_path, saved.replace(b">100<", b">&e;<"))
    outside = page().replace(b"<html", f'<!DOCTYPE html SYSTEM "{server.address}/x.dtd"><html'.encode())
    assert debt_of(read(tmp_path, outside).accounts) == [0, 100]
    assert not server.asked


def test_a_document_that_is_cut_off_too_large_or_too_deep_is_refused(tmp_path, monkeypatch):
    with pytest.raises(InputError, match=r"0.htm is damaged or cut off. Download"):
        read(tmp_path, page()[:-500])
    with pytest.raises(InputError, match="damaged"):
        read(tmp_path, page().replace(b"<table>", b"<div>" * 5000 + b"<table>", 1))
    whole = page(SEGMENTS)
    notes = whole.rindex(b"<table><tr><td>Tools")
    for damaged in (whole[:300], whole[:notes] + b"\0" * 50 + whole[notes:], whole[: notes + 9] + b"</html>"):
        with pytest.raises(InputError, match="damaged"):
            read(tmp_path, damaged)
    monkeypatch.setattr(inline, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match=r"0.htm is larger"):
        read(tmp_path, page())


def test_other_pages_currencies_and_amendments(tmp_path):
    notes = Notes()
    amended = page(balances=sheet(later=[row("Debt", "LongTermDebtNoncurrent", 200)]), form="10-K/A")
    found = read(tmp_path, amended, page(), b"<html>An exhibit</html>", page(cik=8, unit="EUR"), notes=notes)
    assert len(found.accounts) == 1 and debt_of(found.accounts) == [0, 100]
    assert found.filers["reason"].tolist()[1] == "It reports in EUR, not in US dollars."
    assert "1 of 4 web pages" in notes.notices[0] and notes.notices[0].endswith("They are 2.htm.")


def test_fuzzed_documents_are_read_or_refused():
    chance, outcomes = random.Random(0), set()
    whole = page(SEGMENTS, split("product", A=600, B=400), before=INCOME, form="10-Q", days=180)
    tokens = re.split(rb'(["<>])', whole)
    odd = [
        b"",
        b"0",
        b"-1",
        b"9" * 400,
        b"nan",
        b"1e308",
        b"0001-01-01",
        b"9999-12-31",
        b"\xff\x00",
        b"&x;",
        b":",
    ]
    for _ in range(300):
        changed = list(tokens)
        for _ in range(chance.randint(1, 6)):
            changed[2 * chance.randrange(len(tokens) // 2)] = chance.choice(chance.choice([odd, tokens[::2]]))
        try:
            found = statements.read(documents.Document("fuzzed.htm", None, b"".join(changed), False), {})
            outcomes.add("read" if found and found.report else "passed over")
        except InputError as error:
            assert "fuzzed.htm" in str(error)
            outcomes.add("refused")
    assert outcomes == {"read", "passed over", "refused"}


BY_SEGMENT = [
    [row(name, tag, value, segment=name) for name, value in amounts.items()]
    for tag, amounts in [
        ("DebtCurrent", {"Cars": 5, "Credit": 200}),
        ("LongTermDebtNoncurrent", {"Cars": 50, "Credit": 400}),
    ]
]
DEBTS = {
    "by segment": (sheet(*BY_SEGMENT), [205, 450]),
    "by segment, off the sheet": (
        [*sheet(later=[row("Other", "OtherLiabilitiesNoncurrent", 700)]), *BY_SEGMENT[1]],
        [0, 450],
    ),
    "parts that add up to another by chance": (
        sheet([row("Notes payable", "own:A", 60), row("Floor plan", "own:B", 40)]),
        [100, 100],
    ),
    "a floor plan": (sheet([row("Floor plan notes payable", "own:VehicleNotes", 300)]), [300, 100]),
    "a floor plan in a note": ([*sheet(), row("Stock", "own:FloorPlanNotesPayableCurrent", 30)], [30, 100]),
    "financing obligations": (
        sheet(
            later=[
                row("Debt", "LongTermDebtNoncurrent", 100),
                row("Financing obligations", "own:Stores", 250),
            ]
        ),
        [0, 350],
    ),
    "a subsidiary's part": (
        sheet(
            later=[
                row("Debt", "LongTermDebtNoncurrent", 100),
                row("Debt", "LongTermDebtNoncurrent", 60, entity="Trust"),
            ]
        ),
        [0, 100],
    ),
    "a note that repeats the sheet": (
        [
            *sheet(
                [
                    row("Short-term debt", "ShortTermBorrowings", 80),
                    row("Other", "OtherLiabilitiesCurrent", 90),
                ]
            ),
            row("Due", "LongTermDebtCurrent", 79),
        ],
        [80, 100],
    ),
}


@pytest.mark.parametrize("case", DEBTS)
def test_debt(tmp_path, case):
    balances, debt = DEBTS[case]
    found = read(tmp_path, page(balances=balances))
    assert debt_of(found.accounts) == debt and found.accounts["doubt"].isna().all()
    assert found.facts.query("item in ['dlc', 'dltt']")["value"].sum() == sum(debt)


@pytest.mark.parametrize(("axis", "receivables"), [("segment", 250), ("product", 50)])
def test_loans_made_by_a_segment_are_receivables(tmp_path, axis, receivables):
    loans = row("Loans", "NotesAndLoansReceivableNetCurrent", 200, **{axis: "Credit"})
    assert read(tmp_path, page(balances=[loans, *sheet()])).accounts["rect"].tolist() == [receivables]


def test_interest_that_is_a_line_of_revenue_is_known_as_both(tmp_path):
    lines = [
        row("Goods", "own:GoodsRevenue", 970),
        row("Investment income", "NetInvestmentIncome", 30),
        TOTAL,
    ]
    assert read(tmp_path, page(income=lines)).accounts["interest_in_lines"].tolist() == [30]

    def flows(revenue):
        loans = row("Interest on loans", "InterestAndFeeIncomeLoansAndLeases", revenue * 3 // 100)
        return [row("Revenue", "Revenues", revenue), loans]

    # The lines are of three months, and the interest of twelve.
    quarter = page(income=flows(300), before=flows(200), end="2024-03-31", days=90, form="10-Q")
    found = read(tmp_path, page(income=flows(1000)), quarter).quarter_accounts
    assert found[["interest_income", "interest_in_lines"]].values.tolist() == [[33, 33]]


def text(**lines):
    return [row(name.replace("_", " "), None, value) for name, value in lines.items()]


LINES = {
    "axes are never added": (
        [SEGMENTS, split("product", Drills=900, Premiums=100), split("region", Casino_Coast=300, Inland=700)],
        {"Tools": 880, "Insurance!": 120},
    ),
    "subtotals": (
        [split("product", Beer=60, Juice=240, Drinks=300, Food=700, Bread=450, Rice=250)],
        {"Beer!": 60, "Juice": 240, "Bread": 450, "Rice": 250},
    ),
    "two splits on one axis": (
        [split("product", Goods=710, Services=290), split("product", Tools=500, Toys=420, Tobacco=80)],
        {"Tools": 500, "Toys": 420, "Tobacco!": 80},
    ),
    "sales between segments": (
        [split("segment", Trucks=950, Financial_Services=150)],
        {"Trucks": 950, "Financial Services!": 150, "Sales between lines": -100},
    ),
    "only one line is tagged": ([split("product", Casino=70)], {"Casino!": 70, "Other revenue": 930}),
    "the filer's own tags": (
        [[row("Rooms", "own:RoomRevenue", 900), row("Wagers", "own:OtherRevenue", 100), TOTAL]],
        {"Rooms?": 900, "Wagers!": 100},
    ),
    "the row names what a brand does not": (
        [[row("Wine", "Revenues", 90, product="Redhill"), row("Water", "Revenues", 910, product="Bluehill")]],
        {"Wine!": 90, "Water": 910},
    ),
    "members that head the columns": (
        [
            [
                row("Revenue", "Revenues", 90, segment="WineAndSpirits"),
                row("Revenue", "Revenues", 910, segment="Soda"),
            ]
        ],
        {"Wine And Spirits!": 90, "Soda": 910},
    ),
    "an untagged table parts a segment": (
        [
            split("segment", Aerospace=470, Power=530),
            text(Airliners=400, Defense=70, Total_segment_revenues=470),
        ],
        {"Aerospace: Airliners": 400, "Aerospace: Defense!": 70, "Power": 530},
    ),
    "an untagged table that does not add up": (
        [
            split("segment", Aerospace=470, Power=530),
            text(Airliners=300, Defense=70, Total_segment_revenues=470),
        ],
        {"Aerospace?": 470, "Power": 530},
    ),
    "given only by region": (
        [
            [
                row("", "Revenues", n, product=name, region=place)
                for name, n in [("Pork", 50), ("Fish", 450)]
                for place in "NS"
            ]
        ],
        {"Pork!": 100, "Fish": 900},
    ),
    "customers' industries": (
        [split("segment", Financial_Services=300, Healthcare=400, Public_Sector=300)],
        {"Financial Services?": 300, "Healthcare": 400, "Public Sector": 300},
    ),
    "who pays a hospital": (
        [split("product", Medicare=400, Medicaid=100, Commercial_insurers=500)],
        {"Medicare": 400, "Medicaid": 100, "Commercial insurers?": 500},
    ),
    "a haulier's brokerage": (
        [split("segment", Truckload=600, Intermodal=250, Brokerage=150)],
        {"Truckload": 600, "Intermodal": 250, "Brokerage?": 150},
    ),
    "video games": ([split("product", Gaming=300, Data_Center=700)], {"Gaming": 300, "Data Center": 700}),
    "games of chance, perhaps": ([split("product", Gaming=300, Shops=700)], {"Gaming?": 300, "Shops": 700}),
}


@pytest.mark.parametrize("case", LINES)
def test_revenue_by_line(tmp_path, case):
    tables, expected = LINES[case]
    assert lines_of(tmp_path, *tables) == expected


def test_users_words_come_before_the_table(tmp_path):
    words = {"insurance": "allowed", "Tool*": "doubtful"}
    assert lines_of(tmp_path, SEGMENTS, words=words) == {"Tools?": 880, "Insurance": 120}


@pytest.mark.parametrize(
    ("status", "names"),
    [
        (
            "prohibited",
            "Life Insurance, Liquors, Consumer Financing, AcmeFinancialMember, Défense & Space, iGaming",
        ),
        ("doubtful", "Aerospace & Defense, Insurance software, Meats and seafood, Aeronautics, Advertising"),
        (
            "allowed",
            "Non-alcoholic drinks, Company excluding Credit, Regulatory credits, Premium plans, Islamic Bank",
        ),
    ],
)
def test_words(status, names):
    assert {name: classify(name).status for name in names.split(", ")} == dict.fromkeys(
        names.split(", "), status
    )


def test_a_quarter_has_its_own_balances_and_four_quarters_of_income(tmp_path):
    def flows(revenue, interest):
        return [row("Revenue", "Revenues", revenue), row("Interest", "InvestmentIncomeInterest", interest)]

    later = [row("Debt", "LongTermDebtNoncurrent", 400)]
    quarter = page(
        balances=sheet(later=later),
        income=flows(700, 9),
        before=flows(450, 4),
        end="2024-06-30",
        days=181,
        form="10-Q",
    )
    found = read(tmp_path, page(SEGMENTS), quarter)
    assert found.accounts["sale"].tolist() == [1000]
    assert found.quarter_accounts[["dltt", "sale", "idit", "period_months"]].values.tolist() == [
        [400, 1250, 15, 12]
    ]
    assert found.quarter_facts.query("item == 'sale'")["value"].tolist() == [1000, 700, -450]
    assert found.quarter_segments["sales"].tolist() == [880, 120]

    notes = Notes()
    alone = read(tmp_path, quarter, notes=notes).accounts
    assert alone[["dltt", "sale", "period_months"]].values.tolist() == [[400, 700, 6]]
    assert "1 quarterly reports stand in" in notes.notices[0]
