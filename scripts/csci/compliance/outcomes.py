"""What lies behind a standard's verdicts: each test's ratio, limit and outcome, and what stays in doubt."""

import numpy as np
import pandas as pd

from csci.common.firms import rows_of
from csci.compliance import terms
from csci.compliance.sector import for_distinct, let_out, listed
from csci.compliance.standards import TESTS, fails, screens, tested_ratio
from csci.settings.model import Codes, Rule, Settings, Standard

COMPLIANT, QUESTIONABLE, NOT_COMPLIANT = "compliant", "questionable", "not compliant"
NO_LINES = pd.DataFrame(
    {"test": "", "ratio": 0.0, "limit": 0.0, "buffered": False, "fails": False, "unknown": False}
    | {"activity": "", "unsettled": False},
    index=pd.RangeIndex(0),
)


def outcomes(rows: pd.DataFrame, key: str, settings: Settings) -> pd.DataFrame:
    """One line for each test that a standard puts to each row, under that row's own label in the index.

    `rows` are scores, with the panel's `naics` and FIGURES beside them. The columns are:
    - `test`, `ratio`, and the `limit` in force, which is an entry or exit limit if `buffered`;
    - `fails`, as in the pipeline: a row passes a review in its month just when none of its lines fails;
    - `unknown`: a figure or the denominator is unknown;
    - `activity`: the name that the sector list gives to the row's code, or "";
    - `unsettled`: the code cannot settle the matter, whichever way the verdict went.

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
                ratio, on_sector = tested_ratio(part, rule, test), "q" in terms.figures(rule, test)
                # A sum that would pass without its prohibited sales is as unsettled as they are.
                alone = rule.model_copy(update={"impure_with_sector": False})
                doubtful = unsettled & on_sector & ((test == "sector") | ~fails(part, alone, test))
                columns = {
                    "test": test,
                    "ratio": ratio,
                    "limit": limit,
                    "buffered": limit != getattr(plain, test),
                    "fails": fails(part, rule, test),
                    "unknown": terms.unknown(part, rule, test) | ratio.isna(),
                    "activity": activity if on_sector else "",
                    "unsettled": doubtful,
                }
                lines.append(pd.DataFrame(columns))
    return pd.concat(lines).sort_index(kind="stable") if lines else NO_LINES.copy()


def in_force(rows: pd.DataFrame, standard: Standard) -> pd.Series:
    """The place, among the standard's rules, of the one that holds in each row's month."""
    since = pd.to_datetime([rule.since for rule in standard.rules[1:]])
    return pd.Series(since.searchsorted(rows["month"], side="right"), rows.index)


def activities(rows: pd.DataFrame, rule: Rule, settings: Settings) -> tuple[np.ndarray, np.ndarray]:
    """Each row's activity in words, and whether it is questionable. One that the user placed is settled."""
    sector = settings.sector
    codes = sector.lists[rule.sector_list or sector.list]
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
        used=(lines["ratio"] / lines["limit"].clip(lower=1e-12)).mask(
            over & (lines["test"] == "sector"), np.inf
        ),
    )
    ranked = ranked.sort_values(["rank", "used"], ascending=False, kind="stable")
    return ranked[~ranked.index.duplicated()].drop(columns=["rank", "used"]).sort_index()
