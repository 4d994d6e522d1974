"""How well the CSCI ranks a list's members above other firms, beside three scores nearer the list's rules."""

import numpy as np
import pandas as pd

from csci.analysis.mapping import map_standards
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.compliance.outcomes import in_force
from csci.compliance.score import financial_score, part_scores, ramp
from csci.compliance.standards import TESTS, fails, screens, tested_ratio
from csci.settings.model import DIMENSIONS, Settings, Standard
from csci.study.memory import Study, variant

SCORES = ("csci", "on_assets", "anchored", "headroom")
PARTS = {name: f"{name}_score" for name in DIMENSIONS} | {"sector": "sector_factor"}


def with_other_scores(rows: pd.DataFrame, study: Study, settings: Settings) -> pd.DataFrame:
    """Beside each listed firm's `csci`, the other SCORES."""
    on_assets = study.scored(variant(settings, {"ratios.denominator": "total_assets"}))
    used = pd.DataFrame(np.nan, rows.index, list(TESTS))
    for key, part in rows.groupby("standard"):
        used.update(shares_of_limits(part, screens(settings)[str(key)]))
    keys = ["permco", "month"]
    return rows.assign(
        on_assets=rows[keys].merge(on_assets[[*keys, "csci"]], "left")["csci"].to_numpy(),
        anchored=anchored(used, settings),
        headroom=1 - used.max(axis=1).fillna(0),
    )


def shares_of_limits(rows: pd.DataFrame, standard: Standard) -> pd.DataFrame:
    """Each test's ratio over its limit, without buffers. A test failed for want of a figure has infinity."""
    used = pd.DataFrame(np.nan, rows.index, list(TESTS))
    for number, part in rows.groupby(in_force(rows, standard)):
        rule = standard.rules[number]
        for test in TESTS:
            if (limit := getattr(rule, test)) is not None:
                share = tested_ratio(part, rule, test) / max(limit, 1e-12)
                used.loc[part.index, test] = share.mask(fails(part, rule, test) & ~(share > 1), np.inf)
    return used


def anchored(used: pd.DataFrame, settings: Settings) -> pd.Series:
    """Eqs. 9 to 12 on a standard's own tests, each scaled so that its limit is the outer threshold."""
    score, sector = settings.score.model_copy(update={"missing": "skip"}), settings.sector
    shares = {
        "lev": used["debt"],
        "cash": used["cash"],
        "rec": used[["receivables", "cash_receivables"]].max(axis=1),
        "impure": used["impure"],
    }
    ratios = pd.DataFrame({name: shares[name] * bounds.outer for name, bounds in score.bounds.items()})
    factor = ramp(used["sector"].fillna(0) * sector.bounds.outer, sector.bounds, sector.delta)
    return factor * financial_score(part_scores(ratios, score), score).fillna(1)


def rankings(rows: pd.DataFrame, step: float) -> pd.DataFrame:
    """For each list, every score's measures on the same firms, as `anchored_auc` and so on.

    `zero_by_lev` and its like are the shares, of the members at a CSCI of 0, with that part at 0.
    """
    rows = rows.dropna(subset=list(SCORES))
    if rows.empty:
        raise Unsupported("No firm on the lists has a score.")
    found = {}
    for name, firms in rows.groupby("list"):
        found[name] = {"members": firms["member"].sum(), "others": (~firms["member"]).sum()}
        for score in SCORES:
            measures = ranking(firms[score], firms["member"], step)
            found[name] |= {f"{score}_{measure}": value for measure, value in measures.items()}
        zeros = firms[firms["member"] & (firms["csci"] == 0)]
        found[name] |= {f"zero_by_{cause}": (zeros[part] == 0).mean() for cause, part in PARTS.items()}
    return by_row(found)


def ranking(score: pd.Series, member: pd.Series, step: float) -> dict[str, float]:
    """The shares at 0 and, given both members and others, the AUC and the threshold that errs least."""
    found = {"members_at_0": (score[member] <= 0).mean(), "others_at_0": (score[~member] <= 0).mean()}
    if member.nunique() < 2:
        return found | dict.fromkeys(["auc", "tau", "tau_agreement"], np.nan)
    best = map_standards(pd.DataFrame({"csci": score, "pass_list": member}), ["list"], step).loc["list"]
    return found | {"auc": auc(score, member), "tau": best["tau"], "tau_agreement": 1 - best["error_rate"]}


def auc(score: pd.Series, member: pd.Series) -> float:
    """The chance that a member outscores a non-member, with a tie as a half (Mann and Whitney's U)."""
    members, others = member.sum(), (~member).sum()
    return (score.rank()[member].sum() - members * (members + 1) / 2) / (members * others)
