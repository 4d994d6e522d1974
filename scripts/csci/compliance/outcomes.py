"""What lies behind a standard's verdicts: each test's ratio, limit and outcome, and what stays in doubt."""

import numpy as np
import pandas as pd

from csci.common.firms import rows_of
from csci.compliance import terms
from csci.compliance.sector import for_distinct, let_out, listed
from csci.compliance.standards import TESTS, fails, most_ratio, screens, tested_ratio
from csci.settings.model import Codes, Rule, Settings, Standard

COMPLIANT, QUESTIONABLE, NOT_COMPLIANT = "compliant", "questionable", "not compliant"
NO_LINES = pd.DataFrame(
    {"test": "", "ratio": 0.0, "limit": 0.0, "buffered": False, "fails": False, "unknown": False}
    | {"activity": "", "unsettled": False, "doubted": 0.0, "ceiling": 0.0},
    index=pd.RangeIndex(0),
)


def outcomes(rows: pd.DataFrame, key: str, settings: Settings) -> pd.DataFrame:
    """One line for each test that a standard puts to each row, under that row's own label in the index.

    `rows` are scores, with the panel's `naics` and FIGURES beside them. The columns are:
    - `test`, `ratio`, and the `limit` in force, which is an entry or exit limit if `buffered`;
    - `fails`, as in the pipeline: a row passes a review in its month just when none of its lines fails;
    - `unknown`: a figure or the denominator is unknown, and no ceiling passes the test;
    - `ceiling`: the most that the ratio can be, where that passes it;
    - `activity`: the name that the sector list gives to the row's code, or "";
    - `unsettled`: the code or the lines of revenue cannot settle the matter, whichever way the verdict went;
    - `doubted`: the ratio with the doubtful lines, where it is they that leave it unsettled.

    A firm that the standard exempts has no lines.
    """
    standard, lines = screens(settings)[key], []
    rows = rows[~rows_of(rows, standard.exempt or [])]
    never = pd.Series(False, rows.index)
    member, lapsed = (rows.get(f"{name}_{key}", never) for name in ("member", "lapsed"))
    for (number, was_member, is_lapsed), part in rows.groupby([in_force(rows, standard), member, lapsed]):
        plain = standard.rules[number]
        rule = plain if is_lapsed else terms.buffered(standard, was_member).rules[number]
        activity, unsettled = activities(part, rule, settings)
        for test in TESTS:
            if (limit := getattr(rule, test)) is not None:
                line = tested(part, rule, test, unsettled)
                on_sector = "q" in terms.figures(rule, test)
                buffered = limit != getattr(plain, test)
                lines.append(
                    line.assign(buffered=buffered, activity=activity if on_sector else "")[NO_LINES.columns]
                )
    return pd.concat(lines).sort_index(kind="stable") if lines else NO_LINES.copy()


def in_force(rows: pd.DataFrame, standard: Standard) -> pd.Series:
    """The place, among the standard's rules, of the one that holds in each row's month."""
    since = pd.to_datetime([rule.since for rule in standard.rules[1:]])
    return pd.Series(since.searchsorted(rows["month"], side="right"), rows.index)


def tested(rows: pd.DataFrame, rule: Rule, test: str, by_code: np.ndarray) -> pd.DataFrame:
    """One test of `outcomes`. `by_code` marks the rows whose own code is questionable."""
    limit, ratio, most = getattr(rule, test), tested_ratio(rows, rule, test), most_ratio(rows, rule, test)
    unsettled, doubted, at_most = pd.Series(False, rows.index), pd.Series(np.nan, rows.index), ratio
    if "q" in terms.figures(rule, test):
        name = terms.column(rule, "q")
        q, at_most = rows[name], tested_ratio(terms.at_bound(rows, [name], "most"), rule, test)
        by_lines = rows.get(f"least_{name}", pd.Series(np.nan, rows.index))
        # A prohibited code makes `q` 1. A questionable one proves nothing, but the firm's lines may.
        sure = by_lines.fillna(0).where(by_code, by_lines.mask(q == 1).fillna(q))
        least = tested_ratio(rows.assign(**{name: sure}), rule, test)
        unsettled = (least <= limit) & (by_code | (at_most > limit))
        doubted = at_most.where(unsettled & ~by_code)
        ratio = ratio.mask(by_code & (least > limit) & (sure > 0), least)
    lacking = terms.unknown(rows, rule, test) | ratio.isna() | (most > at_most)
    columns = {"test": test, "ratio": ratio, "limit": limit, "fails": fails(rows, rule, test)}
    columns |= {"unknown": lacking & ~(most <= limit), "ceiling": most.where(lacking & (most <= limit))}
    return pd.DataFrame(columns | {"unsettled": unsettled, "doubted": doubted})


def activities(rows: pd.DataFrame, rule: Rule, settings: Settings) -> tuple[np.ndarray, np.ndarray]:
    """Each row's activity in words, and whether it is questionable. One that the user placed is settled."""
    sector = settings.sector
    codes = sector.codes(rule.sector_list)
    placed = rows_of(rows, [*sector.prohibit, *sector.permit]) if "permco" in rows else False

    def name_in(groups: dict[str, Codes]) -> np.ndarray:
        def names(sic: pd.Series, naics: pd.Series) -> pd.Series:
            found = pd.Series("", sic.index)
            for name, group in groups.items():
                found[listed(sic, naics, group) & ~let_out(sic, naics, codes)] = name.replace("_", " ")
            return found

        return np.where(placed, "", for_distinct(names, rows["sic"], rows["naics"]))

    doubt = name_in(codes.questionable)
    return np.where(doubt != "", doubt, name_in(codes.activities)), doubt != ""


def verdicts(lines: pd.DataFrame) -> pd.DataFrame:
    """For each row of `outcomes`: whether it `passes`, its `status`, and the line that decides it.

    A failure that no doubt could reverse comes first. Then come the doubts, and then the test that uses
    the largest share of its limit.
    """
    over = lines["ratio"] > lines["limit"]
    certain, doubtful = over & ~lines["unsettled"], lines["unsettled"] | lines["unknown"]
    ranked = lines.assign(
        passes=~lines["fails"].groupby(level=0, observed=True).transform("any"),
        status=np.select([certain, doubtful], [NOT_COMPLIANT, QUESTIONABLE], COMPLIANT),
        rank=4 * certain + 2 * lines["fails"] + (doubtful & ~certain),
        # Prohibited sales come before any sum that holds them.
        used=(lines["ceiling"].fillna(lines["ratio"]) / lines["limit"].clip(lower=1e-12)).mask(
            over & (lines["test"] == "sector"), np.inf
        ),
    )
    ranked = ranked.sort_values(["rank", "used"], ascending=False, kind="stable")
    return ranked[~ranked.index.duplicated()].drop(columns=["rank", "used"]).sort_index()
