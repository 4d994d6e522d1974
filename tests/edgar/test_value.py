import pandas as pd
import pytest

from csci.sources.edgar import value

COVER, BALANCE, AVERAGE = value.COUNTS


def caps(facts, splits=(), close=100.0, today="2025-01-15"):
    """Market values in billions by month, for a stock whose adjusted close never moves."""
    days = pd.DataFrame(
        {"close": close, "adj_close": close / 2, "split": 0.0},
        pd.bdate_range("2023-06", "2025-01-14", name="date"),
    )
    for day, ratio in splits:
        days.loc[day, "split"] = ratio
    concepts = {}
    for tag, end, filed, amount, *form in facts:
        fact = {"end": end, "filed": filed, "accn": filed, "val": amount, "form": form[0] if form else "10-Q"}
        unit = "shares" if tag in value.COUNTS else "USD"
        concepts.setdefault(tag, {"units": {unit: []}})["units"][unit].append(fact)
    ends = value.month_ends(days, value.filed_facts({"any": concepts}), today)
    return ends.set_index(ends["date"].dt.strftime("%Y-%m")).assign(cap=lambda rows: rows["market_cap"] / 1e9)


def test_nvidias_filed_counts_across_its_split():
    filed = [(COVER, "2024-05-24", "2024-05-29", 2.46e9), (COVER, "2024-08-23", "2024-08-28", 24.53e9)]
    found = caps(filed, [("2024-06-10", 10)])
    assert found.loc["2024-05":"2024-08", "cap"].tolist() == pytest.approx([2460, 2460, 2460, 2453])
    assert found.loc["2024-05":"2024-06", "close"].tolist() == [1000, 100]
    assert found.loc[:"2024-04", "cap"].isna().all()
    assert found.index[-1] == "2024-12"  # January was not over


@pytest.mark.parametrize(("tag", "count"), [(COVER, 1e9), (BALANCE, 4e9), (AVERAGE, 4e9)])
def test_a_split_between_a_count_and_its_filing(tag, count):
    assert caps([(tag, "2024-03-28", "2024-04-25", count)], [("2024-04-15", 4)]).loc["2024-04", "cap"] == 400


def test_a_spin_off_lowers_the_value_and_leaves_the_shares():
    found = caps([(COVER, "2024-01-15", "2024-02-02", 1e9)], [("2024-04-02", 1.253)])
    assert found.loc["2024-03":"2024-04", "cap"].tolist() == pytest.approx([125.3, 100])


@pytest.mark.parametrize(
    ("splits", "after", "expected"),
    [
        ([("2024-06-03", 0.4725)], 1 / 3, 100),  # a spin-off, with 1 for 3 inside it
        ([("2024-04-02", 1.487), ("2024-06-03", 0.4725)], 0.32, 100),
        ([("2024-06-03", 2.563)], 2, 600),  # and with 2 for 1
        ([("2024-06-03", 1.25)], 0.99, 300),  # a spin-off whose ratio looks like a split's
        ([("2024-06-03", 1.25)], 1.24, 375),
        ([("2024-06-03", 1.281)], 2, 300),  # The shares doubled in a later merger.
        ([("2024-06-03", 0.1)], 1, 30),  # It sold new shares after its reverse split.
    ],
)
def test_a_later_count_shows_what_a_split_did_to_the_shares(splits, after, expected):
    filed = [(COVER, "2024-01-15", "2024-02-02", 3e9), (COVER, "2024-10-15", "2024-11-02", 3e9 * after)]
    found = caps(filed, splits)
    assert found.loc["2024-06":"2024-10", "cap"].tolist() == pytest.approx([expected] * 5)
    assert found.loc["2024-03", "cap"] == pytest.approx(3 * found.loc["2024-03", "close"])


def test_an_odd_reverse_split_leaves_the_value_unknown_until_a_count_is_filed():
    found = caps([(COVER, "2024-01-15", "2024-02-02", 3e9)], [("2024-06-03", 0.4725)])
    assert found["cap"].last_valid_index() == "2024-05"


@pytest.mark.parametrize(
    ("count", "public_float", "known"),
    [(1e8, 9e12, True), (1e8, 9e3, True), (1e5, 9e9, False), (1e11, 9e9, False)],
)
def test_assets_tell_whether_the_count_or_the_float_is_misscaled(count, public_float, known):
    facts = [
        (value.FLOAT, "2023-06-30", "2024-02-02", public_float),
        (COVER, "2024-01-15", "2024-02-02", count),
    ]
    assert caps([*facts, (value.ASSETS, "2023-12-31", "2024-02-02", 2e9)])["cap"].notna().any() == known


def test_a_stock_with_no_positive_close_has_no_months():
    assert caps([(COVER, "2024-01-15", "2024-02-02", 3e9)], [("2024-06-03", 0.47)], close=0.0).empty


def test_which_splits_change_the_shares():
    assert all(map(value.changes_shares, [2, 10, 1.5, 1.25, 0.125, 0.0666667, 1.03]))
    assert not any(map(value.changes_shares, [1.281, 1.324, 1.046, 1.196]))


def test_classes_on_one_cover_are_added():
    facts = [(COVER, "2024-01-15", "2024-02-02", count) for count in (1e9, 2e9)]
    assert caps(facts).loc["2024-02", "cap"] == 300


def test_a_count_that_the_public_float_belies_gives_way():
    facts = [(value.FLOAT, "2023-06-30", "2024-02-02", 180e9), (COVER, "2024-01-15", "2024-02-02", 1e6)]
    assert caps(facts)["cap"].isna().all()
    assert caps([*facts, (AVERAGE, "2023-12-31", "2024-02-02", 2e9)]).loc["2024-02", "cap"] == 200


def test_old_counts_and_those_of_foreign_listings_give_no_value():
    assert caps([(COVER, "2022-07-15", "2022-08-02", 1e9)])["cap"].last_valid_index() == "2023-10"
    assert caps([(COVER, "2023-12-31", "2024-02-02", 1e9, "20-F")])["cap"].isna().all()
    assert caps([])["cap"].isna().all()
