"""What is fixed for a simulated firm's life. Months are counted from the first month of the simulation."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from csci.sources.raw import FACTORS

MEAN_LIFE = 146  # months on the exchange
SURVIVORS = 5  # The first firms are listed throughout, so that even the smallest market has every month.
NEVER = np.iinfo("int32").max

# `debt`, `cash` and `rec` are typical shares of assets; `assets` is a multiple of market value, and
# `sales` of assets. `prohibited` is the verdict of the paper's list on the two codes.
INDUSTRIES = pd.DataFrame(
    [
        ("Software", 0.16, 7372, 511210, False, 0.05, 0.24, 0.14, 0.45, 0.8),
        ("Chips", 0.10, 3674, 334413, False, 0.09, 0.22, 0.13, 0.60, 0.8),
        ("Biotech", 0.09, 2836, 325414, False, 0.04, 0.48, 0.04, 0.50, 0.4),
        ("Instruments", 0.08, 3841, 339112, False, 0.11, 0.15, 0.15, 0.55, 0.9),
        ("Machinery", 0.10, 3560, 333999, False, 0.20, 0.08, 0.18, 0.95, 1.0),
        ("Wholesale", 0.05, 5065, 423690, False, 0.12, 0.06, 0.33, 1.20, 2.0),
        ("Stores", 0.07, 5311, 452210, False, 0.18, 0.08, 0.05, 0.95, 1.7),
        ("Foods", 0.04, 2030, 311421, False, 0.24, 0.05, 0.10, 0.80, 1.2),
        ("Energy", 0.05, 1311, 211120, False, 0.26, 0.05, 0.07, 1.10, 0.5),
        ("Freight", 0.03, 4213, 484121, False, 0.28, 0.06, 0.12, 1.20, 1.1),
        ("Power", 0.03, 4911, 221122, False, 0.36, 0.02, 0.05, 2.20, 0.4),
        ("Arms", 0.01, 3480, 332994, False, 0.18, 0.09, 0.16, 0.85, 1.0),
        ("Bank", 0.12, 6021, 522110, True, 0.10, 0.06, 0.62, 7.00, 0.07),
        ("Insurance", 0.04, 6331, 524126, True, 0.06, 0.09, 0.15, 3.50, 0.3),
        ("Brewing", 0.008, 2082, 312120, True, 0.26, 0.05, 0.08, 0.70, 0.8),
        ("Soft Drinks", 0.005, 2080, 312111, True, 0.22, 0.07, 0.09, 0.50, 0.9),
        ("Tobacco", 0.005, 2111, 312230, True, 0.35, 0.08, 0.04, 0.50, 0.7),
        ("Casinos", 0.012, 7011, 721120, True, 0.45, 0.07, 0.03, 1.50, 0.5),
    ],
    columns=["trade", "share", "sic", "naics", "prohibited", "debt", "cash", "rec", "assets", "sales"],
)


@dataclass(frozen=True)
class Firms:
    """One entry for each firm in every array."""

    industry: np.ndarray  # a row of INDUSTRIES
    listing: np.ndarray  # its first month
    survivor: np.ndarray
    size: np.ndarray  # log market value when it lists, in millions at the first month's prices
    loadings: np.ndarray  # on FACTORS; drawn apart from everything that makes a score
    year_end: np.ndarray  # 1 to 12
    common: np.ndarray  # false for depositary receipts and the like
    leaves: np.ndarray  # it trades off the exchanges from this month...
    returns: np.ndarray  # ...until this one
    class_b: np.ndarray  # the share of its value in a second class
    relinked: np.ndarray  # the month from which a second link record holds
    reorganised: np.ndarray  # whether that record has a new gvkey
    segment_type: np.ndarray  # BUSSEG, OPSEG, or empty if it reports no segments
    sideline: np.ndarray  # the typical share of its sales that comes from lending

    def __len__(self) -> int:
        return len(self.size)

    def trait(self, name: str) -> np.ndarray:
        """A column of INDUSTRIES, for each firm."""
        return INDUSTRIES[name].to_numpy()[self.industry]

    def on_exchange(self, firm: np.ndarray, month: np.ndarray | int) -> np.ndarray:
        return (month < self.leaves[firm]) | (month >= self.returns[firm])


def draw_firms(count: int, months: int, loading_spread: float, rng: np.random.Generator) -> Firms:
    """Firms that list at the rate at which others delist, so that their number holds steady."""
    survivor = np.arange(count) < SURVIVORS

    def some(share: float) -> np.ndarray:
        return (rng.random(count) < share) & ~survivor

    listing = np.where(some(months / (months + MEAN_LIFE)), rng.integers(1, months, count), 0)
    leaves = np.where(some(0.08), listing + rng.integers(6, 120, count), NEVER - 24)
    loadings = rng.normal(0, loading_spread, (count, len(FACTORS)))
    loadings[:, FACTORS.index("mktrf")] += 1
    industry = rng.choice(len(INDUSTRIES), count, p=INDUSTRIES["share"] / INDUSTRIES["share"].sum())
    return Firms(
        industry=np.where(survivor, np.arange(count), industry),
        listing=listing,
        survivor=survivor,
        size=np.where(survivor, 7.5, 5.0 + 1.8 * rng.standard_normal(count).clip(-2.2, 2.3)),
        loadings=loadings,
        year_end=np.where(rng.random(count) < 0.65, 12, rng.choice([*range(1, 12), 3, 6, 6, 9, 9], count)),
        common=~some(0.03),
        leaves=leaves,
        returns=leaves + rng.integers(2, 24, count),
        class_b=some(0.03) * rng.uniform(0.05, 0.45, count),
        relinked=np.where(some(0.15), listing + rng.integers(12, 120, count), NEVER),
        reorganised=some(0.3),
        segment_type=rng.choice(["BUSSEG", "OPSEG", ""], count, p=[0.65, 0.1, 0.25]),
        sideline=some(0.16) * rng.lognormal(np.log(0.08), 0.6, count).clip(max=0.4),
    )
