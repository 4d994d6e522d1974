import re

import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.compliance.score import financial_score, part_scores
from csci.settings.load import load
from csci.sources.edgar import documents, mapping
from csci.sources.edgar.accounts import ITEMS, read_filings
from tests.edgar.filings import company, read, report

CLOUD = {  # a made-up software firm, whose only debt is convertible and whose interest is investment income
    "Assets": 4500,
    "AssetsCurrent": 2900,
    "CashAndCashEquivalentsAtCarryingValue": 1300,
    "CashAndCashEquivalentsFairValueDisclosure": 1100,
    "CashCashEquivalentsRestrictedCashAndRestrictedCashEquivalents": 1340,
    "CashEquivalentsAtCarryingValue": 1099,
    "AvailableForSaleSecuritiesDebtSecurities": 1350,
    "AvailableForSaleSecuritiesDebtSecuritiesCurrent": 1000,
    "AvailableForSaleSecuritiesDebtSecuritiesNoncurrent": 350,
    "OtherLongTermInvestments": 140,
    "AccountsReceivableNetCurrent": 470,
    "AllowanceForDoubtfulAccountsReceivable": 3,
    "Liabilities": 3000,
    "LiabilitiesCurrent": 1650,
    "LiabilitiesAndStockholdersEquity": 4500,
    "ConvertibleDebtNoncurrent": 1180,
    "MinorityInterest": 5,
    "PreferredStockValue": 0,
    "StockholdersEquity": 1495,
    "StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest": 1500,
    "RevenueFromContractWithCustomerExcludingAssessedTax": 1800,
    "CostOfGoodsAndServicesSold": 600,
    "GrossProfit": 1200,
    "GeneralAndAdministrativeExpense": 200,
    "ResearchAndDevelopmentExpense": 900,
    "SellingAndMarketingExpense": 800,
    "OperatingIncomeLoss": -700,
    "InvestmentIncomeNonoperating": 110,
    "InterestExpenseNonoperating": 2,
    "OtherNonoperatingIncomeExpense": -18,
    "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest": -610,
    "IncomeLossFromContinuingOperationsBeforeIncomeTaxesDomestic": -640,
    "IncomeLossFromContinuingOperationsBeforeIncomeTaxesForeign": 30,
    "IncreaseDecreaseInAccountsReceivable": -1,
    "ProceedsFromConvertibleDebt": 1200,
}


def test_convertible_debt_and_investment_income_are_found(tmp_path):
    repeated = report("2025-01-31", "2025-05-28", "10-Q", base=CLOUD)
    filings = read(tmp_path, company(1, report("2025-01-31", "2025-03-18", base=CLOUD), repeated))
    [year] = filings.accounts.to_dict("records")
    debt = filings.accounts[["dltt", "dlc"]].sum(axis=1)
    assert (debt[0], year["idit"], year["filed"]) == (1180, 110, pd.Timestamp("2025-03-18"))
    behind = filings.facts.set_index("item")
    assert behind.loc["dltt", ["tag", "accn"]].tolist() == ["ConvertibleDebtNoncurrent", "accn-2025-03-18"]
    assert behind.loc["idit", "tag"] == "InvestmentIncomeNonoperating"

    # Its interest income alone decides the score, so the other ratios are given their best values.
    impure = max(year["idit"], year["nopi"]) / year["sale"]
    ratios, score = pd.DataFrame([{"lev": 0.0, "cash": 0.0, "rec": 0.0, "impure": impure}]), load().score
    assert financial_score(part_scores(ratios, score), score).tolist() == [0]
    sums = filings.facts.groupby("item", observed=True)["value"].sum().to_dict()
    assert sums == pytest.approx({item: year[item] for item in ITEMS if pd.notna(year[item])})


def test_the_table_names_only_tags_entries_and_operations():
    assert all(re.fullmatch(r"[A-Z][A-Za-z0-9]+", tag) for tag in mapping.TAGS)
    assert set(ITEMS) <= set(mapping.TABLE)
    assert set(ITEMS) <= set(mapping.figures(dict.fromkeys(mapping.TAGS, 1.0)))
    assert mapping.figures({}) == {}


@pytest.mark.parametrize(
    ("tags", "dltt", "dlc"),
    [
        ({}, None, None),
        ({"LongTermDebt": 0}, 0, None),
        ({"OperatingLeaseLiability": 90}, None, None),
        ({"LongTermDebt": 100, "LongTermDebtCurrent": 20, "LongTermDebtNoncurrent": 80}, 80, 20),
        ({"LongTermDebt": 100, "LongTermDebtCurrent": 20}, 80, 20),
        ({"LongTermDebt": 100, "LongTermDebtCurrent": 20, "CommercialPaper": 7}, 80, 27),
        ({"DebtCurrent": 27, "LongTermDebtCurrent": 20, "CommercialPaper": 7}, None, 27),
        ({"LongTermDebtCurrent": 20, "ShortTermBorrowings": 20, "LongTermDebtNoncurrent": 80}, 80, 20),
        ({"LongTermDebtNoncurrent": 50, "LongTermDebtCurrent": 50}, 50, 50),
        ({"LongTermDebtNoncurrent": 80, "FinanceLeaseLiabilityNoncurrent": 9}, 89, None),
        ({"LongTermDebtAndCapitalLeaseObligations": 89, "FinanceLeaseLiabilityNoncurrent": 9}, 89, None),
        ({"LongTermDebtNoncurrent": 10, "ConvertibleDebtNoncurrent": 200}, 210, None),
        ({"LongTermDebtNoncurrent": 210, "ConvertibleDebtNoncurrent": 200}, 210, None),
        ({"SecuredDebt": 30, "UnsecuredDebt": 200, "LineOfCredit": 5}, 235, None),
        ({"LongTermDebt": 230, "NotesPayable": 230, "SecuredDebt": 90, "Liabilities": 300}, 230, None),
        ({"LineOfCredit": 0, "DebtInstrumentCarryingAmount": 400}, 400, None),
        ({"LongTermDebtNoncurrent": 390, "DebtInstrumentCarryingAmount": 400}, 390, None),
        ({"LongTermDebtNoncurrent": 100, "LongTermDebtFairValue": 160}, 100, None),
        ({f"LongTermDebtMaturitiesRepaymentsOfPrincipalInYear{n}": 50 for n in ("Two", "Four")}, 100, None),
    ],
)
def test_debt_is_counted_once(tags, dltt, dlc):
    found = {name: figure.value for name, figure in mapping.figures(tags).items()}
    assert (found.get("dltt"), found.get("dlc")) == (dltt, dlc)


CASH = "CashAndCashEquivalentsAtCarryingValue"
SECURITIES = "AvailableForSaleSecuritiesDebtSecurities"
PRETAX = "IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest"


@pytest.mark.parametrize(
    ("tags", "expected"),
    [
        ({CASH: 10, "ShortTermInvestments": 10}, {"che": 20, "ivst": 10, "ivao": None}),
        ({CASH: 10, "CashCashEquivalentsAndShortTermInvestments": 40}, {"che": 40, "ivst": 30}),
        ({CASH: 10, "MarketableSecurities": 30, "MarketableSecuritiesNoncurrent": 5}, {"che": 35, "ivao": 5}),
        ({"ShortTermInvestments": 10}, {"che": None}),
        ({CASH: 10, SECURITIES: 30, "AssetsCurrent": 50}, {"che": 40, "ivao": None, "cash_securities": 40}),
        (  # They have no room among the current assets.
            {CASH: 10, SECURITIES: 30, "AssetsCurrent": 20, "Assets": 99, "OtherLongTermInvestments": 2},
            {"che": 10, "ivao": 32, "cash_securities": 40},
        ),
        (  # They have no room anywhere, so they are cash equivalents.
            {CASH: 40, SECURITIES: 30, "Goodwill": 50, "Assets": 99, "OtherLongTermInvestments": 2},
            {"che": 40, "ivao": 2, "cash_securities": 40},
        ),
        ({"Revenues": 100, "SalesRevenueGoodsNet": 60, "SalesRevenueServicesNet": 40}, {"sale": 100}),
        ({"Revenues": 3, "RevenueFromContractWithCustomerExcludingAssessedTax": 97}, {"sale": 97}),
        ({"ReceivablesNetCurrent": 12, "AccountsReceivableNetCurrent": 10}, {"rect": 12}),
        ({"InvestmentIncomeInterest": 1, "InvestmentIncomeNet": 6}, {"idit": 6, "interest_income": 1}),
        ({"OtherNonoperatingIncomeExpense": 50}, {"nopi": 50, "interest_income": None}),
        (
            {"OperatingLeaseLiabilityCurrent": 2, "OperatingLeaseLiabilityNoncurrent": 7},
            {"operating_leases": 9},
        ),
        (
            {
                CASH: 10,
                "ShortTermInvestments": 20,
                "DebtSecuritiesNoncurrent": 5,
                "OtherLongTermInvestments": 9,
            },
            {"cash_securities": 35, "ivao": 14},
        ),
        ({"InterestIncomeExpenseNet": 4}, {"idit": 4, "xint": None}),
        ({"InterestIncomeExpenseNet": -4}, {"idit": None, "xint": 4}),
        ({PRETAX: 95, "OperatingIncomeLoss": 100, "InterestExpense": 12}, {"nopi": 7}),
    ],
)
def test_other_items(tags, expected):
    found = {name: figure.value for name, figure in mapping.figures(tags).items()}
    assert {name: found.get(name) for name in expected} == expected


def test_a_later_filing_neither_changes_a_year_nor_delays_it(tmp_path):
    comparative = report("2022-12-31", "2024-02-20", Assets=1111, InvestmentIncomeInterest=9)
    amended = report("2022-12-31", "2023-06-01", "10-K/A", Assets=1222)
    first = report("2022-12-31", "2023-02-20")
    years = read(
        tmp_path, company(7, comparative, amended, report("2023-12-31", "2024-02-20"), first)
    ).accounts
    assert years["at"].tolist() == [1000, 1000]
    assert years["idit"].isna().all()
    assert years["filed"].tolist() == [pd.Timestamp("2023-02-20"), pd.Timestamp("2024-02-20")]
    assert years["gvkey"].tolist() == ["000007"] * 2


def test_only_whole_years_with_a_balance_sheet_count(tmp_path):
    years = read(
        tmp_path,
        company(
            7,
            report("2020-12-31", "2023-02-20", Liabilities=None),  # from a segment note
            report("2022-06-30", form="10-Q"),
            report("2022-09-30", "2023-02-20", days=91),
            report("2023-01-01", "2023-02-20", base={"Revenues": 200}, days=91),
            report("2023-01-01", "2023-02-20", days=370),
            report("2022-12-31", "2024-02-20"),  # the same year, rounded
        ),
    ).accounts
    assert years[["datadate", "sale"]].to_numpy().tolist() == [[pd.Timestamp("2022-12-31"), 800]]


@pytest.mark.parametrize(
    ("ends", "dated"),
    [
        ("2023-01-28 2024-02-03 2025-02-01", "2023-01-28 2024-01-31 2025-01-31"),
        ("2021-01-02 2022-01-01 2022-12-31", "2020-12-31 2021-12-31 2022-12-31"),
        ("2022-06-11 2023-06-17 2024-06-15", "2022-05-31 2023-05-31 2024-05-31"),
    ],
)
def test_years_of_weeks_never_fall_13_months_apart(tmp_path, ends, dated):
    years = read(tmp_path, company(7, *map(report, ends.split()))).accounts
    assert years["datadate"].astype(str).tolist() == dated.split()


def test_losses_do_not_show_that_there_is_no_interest_income(tmp_path):
    hidden = report("2021-12-31", OtherNonoperatingIncomeExpense=-5)
    shown = report("2022-12-31", OtherNonoperatingIncomeExpense=-5, InvestmentIncomeInterest=1)
    assert read(tmp_path, company(7, hidden, shown)).accounts["nopi"].fillna(99).tolist() == [99, -5]


def test_several_cores_give_the_same_tables(tmp_path, monkeypatch):
    one = read(tmp_path, *(company(cik, report("2022-12-31", LongTermDebt=cik)) for cik in range(45, 0, -1)))
    monkeypatch.setattr(documents, "WORTH_A_WORKER", 1)
    monkeypatch.setattr(documents, "stream", None)
    for got, expected in zip(
        read_filings([tmp_path / "companyfacts.zip"], Notes(), cores=2), one, strict=True
    ):
        pd.testing.assert_frame_equal(got, expected)


def test_other_standards_and_currencies_are_named(tmp_path):
    yen = [report(f"{year}-03-31", "2019-06-20", "20-F", "JPY") for year in (2018, 2019)]
    filings = read(
        tmp_path,
        company(1, report("2022-12-31", form="20-F", taxonomy="ifrs-full")),
        company(2, *yen, report("2019-03-31", "2019-06-20", "20-F")),
        company(3),
        company(4, report("2022-12-31", form="20-F")),
    )
    for reason, word in zip(filings.filers["reason"], ["IFRS", "JPY", "no annual report"], strict=False):
        assert word in reason
    assert filings.accounts["cik"].tolist() == [4]


@pytest.mark.parametrize(
    ("before", "now", "doubt"),
    [
        ({}, {}, None),
        ({}, {"InterestExpense": 1}, None),
        ({}, {"InterestPaidNet": 20}, "more interest"),
        ({}, {"InterestExpense": 20, "FinanceLeaseLiability": 3}, "more interest"),
        ({}, {"InterestExpense": 20, "LongTermDebt": 400}, None),
        ({"LongTermDebt": 400}, {"InterestExpense": 20, "LongTermDebt": 0}, None),
        ({"LongTermDebt": 400}, {"InterestExpense": 20, "RepaymentsOfLongTermDebt": 400}, None),
        ({"LongTermDebt": 400}, {}, "show debt"),
        ({}, {"ProceedsFromConvertibleDebt": 300}, "show debt"),
        ({}, {"RepaymentsOfSeniorDebt": 100}, "show debt"),
        ({}, {"ProceedsFromLinesOfCredit": 90, "RepaymentsOfLinesOfCredit": 90}, None),
        ({}, {"FinanceLeaseLiability": 3}, None),
        ({}, {"FinanceLeaseLiability": 3, "ProceedsFromNotesPayable": 90}, "beyond leases"),
        ({}, {"ProceedsFromIssuanceOfLongTermDebt": 200, "RepaymentsOfLongTermDebt": 200}, "show debt"),
        ({}, {"LongTermDebt": 10, "LiabilitiesCurrent": 200}, "its liabilities"),
        ({}, {"LongTermDebt": 10, "LiabilitiesCurrent": 200, "OtherLiabilitiesNoncurrent": 300}, None),
        ({}, {"LongTermDebt": 10, "OtherLiabilities": 100}, "its liabilities"),
        ({}, {"LongTermDebt": 10, "OtherLiabilities": 100, "Deposits": 450}, None),
        ({}, {"LongTermDebt": 10, "Liabilities": 900}, "its liabilities"),
        ({}, {"AssetsCurrent": 500, "InventoryNet": 100}, "its assets"),
        ({}, {"AssetsCurrent": 500, "InventoryNet": 400}, None),
        ({}, {"AssetsCurrent": 800}, "its assets"),
        ({}, {"PropertyPlantAndEquipmentNet": 100}, "its assets"),
        ({}, {"PropertyPlantAndEquipmentNet": 700}, None),
        ({}, {CASH: None}, "no cash"),
        ({}, {"Revenues": None, "InvestmentIncomeInterest": 9}, "no revenue"),
        ({}, {"IncreaseDecreaseInAccountsReceivable": -60}, "receivables"),
        ({}, {CASH: 900}, "no income"),
        ({}, {CASH: 900, "InvestmentIncomeInterest": 30}, None),
    ],
)
def test_signs_of_a_missed_tag(tmp_path, before, now, doubt):
    found = read(tmp_path, company(7, report("2021-12-31", **before), report("2022-12-31", **now))).years
    assert doubt in found["doubt"][1] if doubt else pd.isna(found["doubt"][1])


NET = "InterestIncomeExpenseNonoperatingNet"


@pytest.mark.parametrize(
    ("amounts", "interest"),
    [
        ({"InterestAndFeeIncomeLoansAndLeases": 20, NET: 25, "InterestPaidNet": 0.1}, 45),
        ({"InterestIncomeOperating": 20, "InvestmentIncomeInterest": 25}, 45),
        ({"InterestIncomeOperating": 25, "InvestmentIncomeInterest": 25}, 25),  # one amount, under two tags
        ({NET: 25, "InterestExpense": 10, "LongTermDebt": 200}, 35),
        ({NET: 1, "InterestPaidNet": 10, "LongTermDebt": 200}, None),
        ({NET: 1, "LongTermDebt": 200}, None),
        ({NET: 16, "InterestExpenseDebt": 7, "InterestExpenseBorrowings": 20, "LongTermDebt": 200}, None),
    ],
)
def test_interest_is_gross_and_holds_that_inside_revenue(tmp_path, amounts, interest):
    accounts = read(tmp_path, company(1, report("2023-12-31", **amounts))).accounts
    assert accounts[["idit", "interest_income"]].fillna(-1).values.tolist() == [[interest or -1] * 2]


def test_a_floor_plan_that_company_facts_lack_leaves_the_debt_unknown(tmp_path):
    amounts = {"LongTermDebt": 100, "LiabilitiesCurrent": 300, "AccountsPayableCurrent": 80}
    dealer = report("2023-12-31", IncreaseDecreaseInNotesPayableCurrent=-30, **amounts)
    accounts = read(tmp_path, company(1, dealer), company(2, report("2023-12-31", **amounts))).accounts
    assert "floor plan" in accounts["doubt"][0] and accounts["dltt"].fillna(-1).tolist() == [-1, 100]


def test_an_insurers_long_term_investments_are_securities(tmp_path):
    firms = [{"LongTermInvestments": 300, "PremiumsEarnedNet": 30}, {"LongTermInvestments": 300}]
    filings = read(tmp_path, *(company(n, report("2023-12-31", **own)) for n, own in enumerate(firms, 1)))
    assert filings.accounts["cash_securities"].tolist() == [350, 50]
