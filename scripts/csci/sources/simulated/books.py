"""Simulated annual accounts: balance sheets move slowly, so the ratios rise when prices fall."""

import numpy as np

from csci.sources.simulated.firms import Firms

Columns = dict[str, np.ndarray]

CATCH_UP = 0.3  # the share of the gap to market value that assets close in a year
PERSISTENCE = 0.8  # of a year's departure from the firm's usual debt, cash and receivables
# The share of firm-years that lack these items.
MISSING = {
    ("dltt", "dlc"): 0.015,
    ("rect",): 0.02,
    ("ivao",): 0.10,
    ("ivst",): 0.05,
    ("idit",): 0.25,
    ("idit", "nopi"): 0.02,
    ("sale", "revt"): 0.005,
    ("seq",): 0.02,
    ("pstkrv",): 0.05,
    ("txditc",): 0.08,
    ("xsga",): 0.12,
    ("xint",): 0.10,
}


class Books:
    """Every firm's balance sheet, as it stands."""

    def __init__(self, firms: Firms, rng: np.random.Generator) -> None:
        self.rng, count = rng, len(firms)
        typical = np.column_stack([firms.trait(name) for name in ("debt", "cash", "rec")])
        self.usual_odds = typical / (1 - typical) * rng.lognormal(0, [0.9, 0.6, 0.45], (count, 3))
        self.usual_odds[rng.random(count) < 0.1, 0] = 0  # Some never borrow.
        self.departure = np.zeros((count, 3))
        self.assets_to_value = firms.trait("assets") * rng.lognormal(0, 0.4, count)
        self.sales_to_assets = firms.trait("sales") * rng.lognormal(0, 0.3, count)
        self.other_income = rng.lognormal(np.log(0.004), 1.2, count)
        self.sideline = np.where(firms.segment_type == "", 0, firms.sideline)
        self.backing = np.zeros(count)  # the market value that the firm's assets would usually have

    def close(self, firm: np.ndarray, me: np.ndarray, interest: float) -> Columns:
        """The year's accounts of some firms, under Compustat's names, and the `sideline` share of sales."""
        rng, count = self.rng, len(firm)
        self.backing[firm] *= (me / self.backing[firm]) ** CATCH_UP * rng.lognormal(0, 0.06, count)
        self.departure[firm] = PERSISTENCE * self.departure[firm] + rng.normal(0, 0.2, (count, 3))
        odds = self.usual_odds[firm] * np.exp(self.departure[firm])
        at = self.backing[firm] * self.assets_to_value[firm]
        debt, che, rect = (at[:, None] * odds / (1 + odds)).T
        rect = np.minimum(rect, 0.9 * (at - che))
        sale = at * self.sales_to_assets[firm] * rng.lognormal(0, 0.08, count) * (rng.random(count) > 0.004)
        lt = debt + (at - debt) * rng.uniform(0.2, 0.35, count)
        pstk = 0.02 * at * (rng.random(count) < 0.08)
        idit, short_term = che * (0.003 + 0.8 * interest), rng.uniform(0, 0.3, count)
        items = {
            "at": at,
            "dltt": debt * (1 - short_term),
            "dlc": debt * short_term,
            "che": che,
            "ivst": che * rng.uniform(0, 0.4, count),
            "ivao": (at - che - rect) * rng.uniform(0, 0.05, count),
            "rect": rect,
            "idit": idit,
            "nopi": idit + sale * self.other_income[firm] * rng.normal(1, 0.7, count),
            "sale": sale,
            "revt": sale,
            "cogs": sale * rng.normal(0.64, 0.04, count),
            "xsga": sale * rng.normal(0.24, 0.03, count),
            "xint": debt * (0.025 + interest),
            "lt": lt,
            "seq": at - lt,
            "ceq": at - lt - pstk,
            **dict.fromkeys(("pstk", "pstkrv", "pstkl"), pstk),
            "txditc": lt * rng.uniform(0, 0.06, count),
        }
        for names, share in MISSING.items():
            lacking = rng.random(count) < share
            items |= {name: np.where(lacking, np.nan, items[name]) for name in names}
        sideline = self.sideline[firm] * rng.uniform(0.8, 1.2, count) * (items["sale"] > 0)
        return items | {"sideline": sideline}
