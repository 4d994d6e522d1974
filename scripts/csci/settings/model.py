"""The type and the valid range of every setting. `defaults.yaml` gives the values and their meaning."""

import math
import re
import zoneinfo
from itertools import pairwise
from typing import Annotated, Any, Literal, Self, get_args

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, Field, model_validator

Dimension = Literal["lev", "cash", "rec", "impure"]
DIMENSIONS: tuple[Dimension, ...] = get_args(Dimension)
Denominator = Literal["year_end_me", "current_me", "mean_me_24", "mean_me_36", "total_assets"]
RatioTest = Literal["debt", "cash", "receivables", "cash_receivables"]
RATIO_TESTS: tuple[str, ...] = get_args(RatioTest)
Test = Literal["impure", RatioTest]
Income = Literal["max", "sum", "idit", "interest", "imputed"]


def shaped(pattern: str, advice: str) -> AfterValidator:
    def check(text: str) -> str:
        if not re.fullmatch(pattern, text):
            raise ValueError(advice)
        return text

    return AfterValidator(check)


def ascending(text: str) -> str:
    ends = [int(end) for end in text.split("-")]
    if ends != sorted(ends):
        raise ValueError("a range goes from low to high")
    return text


def not_percent(limit: float) -> float:
    if limit > 2:  # No screen allows 200%, and such a limit would switch its test off in silence.
        raise ValueError("write a limit as a decimal, such as 0.33 for 33%")
    return limit


def as_month(value: Any) -> str:
    found = re.fullmatch(r"(19[2-9]\d|2[01]\d\d)-(0?[1-9]|1[0-2])(-\d\d)?", str(value))
    if not found:
        raise ValueError("write a month as 1999-01")
    return f"{found[1]}-{int(found[2]):02}"


def as_end(value: Any) -> str:
    return "latest" if str(value).lower() == "latest" else as_month(value)


def as_list(value: Any) -> Any:
    """Let `AAPL` and `AAPL,MSFT` stand for lists."""
    if isinstance(value, str):
        return [part.strip() for part in value.split(",") if part.strip()]
    return [] if value is None else [value] if isinstance(value, int | float) else value


def one_or_more(value: Any) -> Any:
    return value if isinstance(value, list) else [value]


def known_zone(name: str) -> str:
    if name not in zoneinfo.available_timezones():
        raise ValueError("write a time zone, such as Asia/Jakarta or UTC")
    return name


def without_nulls(value: Any) -> Any:
    """A null entry removes one of the defaults."""
    return (
        {key: entry for key, entry in value.items() if entry is not None}
        if isinstance(value, dict)
        else value
    )


def for_each_dimension(value: Any) -> Any:
    return value if isinstance(value, dict) else dict.fromkeys(DIMENSIONS, value)


def for_each_test(value: Any) -> Any:
    return dict.fromkeys(get_args(Test), value) if isinstance(value, str) else without_nulls(value)


Listed, Removable = BeforeValidator(as_list), BeforeValidator(without_nulls)
Distinct = AfterValidator(lambda values: sorted(set(values)))
Few = Field(max_length=200)  # Each entry costs a portfolio or a whole variant of the study.
MOST_SPECIFICATIONS = 20_000
Month = Annotated[str, BeforeValidator(as_month)]
Share = Annotated[float, Field(ge=0, le=1)]
NonNegative = Annotated[float, Field(ge=0)]
Positive = Annotated[float, Field(gt=0)]
Shape = Annotated[float, Field(ge=1)]
Key = Annotated[str, shaped(r"[a-z][a-z0-9_]*", "a key takes small letters, digits and underscores")]
Folder = Annotated[
    str,
    shaped(r"(?!.*<\w+>)[^{}]+", "Snakemake gives {...} and <...> in a path a meaning: rename the folder"),
]
SicRange = Annotated[str, shaped(r"\d{3,4}(-\d{3,4})?", "write 5813 or 6000-6999"), AfterValidator(ascending)]
Naics = Annotated[str, shaped(r"\d{2,6}", "write the code's first two to six digits")]
Firm = Annotated[
    str,
    shaped(
        r"(permno|gvkey):\d+|(ticker|isin):\S+|id:.+",
        "write ticker:STZ, permno:10104, gvkey:001690 or id:7113",
    ),
]
Phrase = Annotated[str, shaped(r".*[^\W_].*", "write a word or a phrase")]
Headers = Annotated[dict[Key, Annotated[list[str], BeforeValidator(one_or_more)]], Removable]
Years = Annotated[str, shaped(r"\d{4}-\d{4}", "write years as 1999-2004"), AfterValidator(ascending)]
Variants = Annotated[dict[Key, dict[str, Any]], Removable, Few]
DebtItems = Annotated[list[Literal["dltt", "dlc", "operating_leases"]], Listed, Field(min_length=1), Distinct]
CashItems = Annotated[
    list[Literal["che", "ivao", "ivst", "cash_securities"]], Listed, Field(min_length=1), Distinct
]


class Section(BaseModel):
    model_config = ConfigDict(
        defer_build=True, extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True
    )


class Simulation(Section):
    firms: int = Field(ge=1, le=200_000)  # over ten times the size of CRSP
    seed: int = Field(ge=0)
    premium: float = Field(ge=-0.2, le=0.2)
    loading_spread: float = Field(ge=0, le=1)


class Files(Section):
    encoding: str
    date_order: Literal["auto", "dmy", "mdy"]
    decimal: Literal["auto", "point", "comma"]
    returns: Literal["auto", "decimal", "percent"]
    ignore: Annotated[list[str], Listed]
    max_gigabytes: Positive
    time_zone: Annotated[str, AfterValidator(known_zone)] | None
    holdings_columns: Headers
    list_columns: Headers
    wait_for_filed: bool


Unit = Literal["ones", "thousands", "lakhs", "millions", "crores", "billions"]
Currency = Annotated[str, shaped(r"[A-Za-z]{3}", "write its code, such as MYR"), AfterValidator(str.upper)]


class Plain(Section):
    columns: Headers
    currency: Currency | None
    unit: Unit
    accounts_unit: Unit | None
    prohibited: Annotated[list[str], Listed]
    dead_months: int | None = Field(ge=1, le=1200)
    risk_free: float | None = Field(ge=-0.05, lt=1)
    factor_currency: Currency | None
    mix_currencies: bool
    simulated: bool


class Wrds(Section):
    username: str | None
    host: str
    port: int = Field(ge=1, le=65535)
    sslmode: Literal["disable", "allow", "prefer", "require", "verify-ca", "verify-full"]
    crsp: Literal["ciz", "legacy"]
    product: Literal["auto", "annual", "quarterly", "monthly"]
    retries: int = Field(ge=0, le=20)


class Edgar(Section):
    tickers: Annotated[list[str], Listed]
    user_agent: str | None
    mirror: str | None
    documents: bool
    price_pause: NonNegative
    max_age_days: int | None = Field(ge=0, le=100_000)


class Stocks(Section):
    missing_delisting_return: float | None = Field(ge=-1, le=0)


class Link(Section):
    by: Literal["ccm", "cusip"]
    types: Annotated[list[Literal["LC", "LU", "LS", "LX", "LD", "LN"]], Listed, Field(min_length=1)]
    drop_open_ended: bool


class Accounts(Section):
    lag_months: int = Field(ge=0, le=24)
    months_after_filing: int = Field(ge=0, le=24)
    max_age_months: int | None = Field(ge=1)


class Ratios(Section):
    denominator: Denominator
    cash_items: CashItems
    impure: Income
    cap: Positive
    winsorise: Literal["monthly", "pooled", "none"]
    tail: float = Field(ge=0, lt=0.5)


Limit = Annotated[NonNegative, AfterValidator(not_percent)]


class Bounds(Section):
    comfort: Limit
    outer: Limit

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.comfort >= self.outer:
            raise ValueError("comfort must be below outer")
        return self


class Exemption(Section):
    sic: SicRange
    naics: Naics


class Codes(Section):
    sic: Annotated[list[SicRange], Listed] = []
    naics: Annotated[list[Naics], Listed] = []
    let_out: list[Exemption] = []


class SectorList(Codes):
    activities: Annotated[dict[Key, Codes], Removable] = {}  # more prohibited codes, under a name
    questionable: Annotated[dict[Key, Codes], Removable] = {}  # cannot settle the matter, prohibited or not


class Sector(Section):
    lists: Annotated[dict[Key, SectorList], Removable]
    prohibit: Annotated[list[Firm], Listed]
    permit: Annotated[list[Firm], Listed]
    words: Annotated[dict[Phrase, Literal["allowed", "doubtful", "prohibited"]], Removable]
    bounds: Bounds
    delta: Shape
    list: str

    def codes(self, name: str | None = None) -> SectorList:
        """The list that a rule names, or else the score's own."""
        return self.lists[name or self.list]

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.list not in self.lists:
            raise ValueError(f"list is {self.list!r}, but the lists are {', '.join(self.lists)}")
        if both := set(self.prohibit) & set(self.permit):
            raise ValueError(f"{min(both)} is in both prohibit and permit")
        return self


class Score(Section):
    gamma: Annotated[dict[Dimension, Shape], BeforeValidator(for_each_dimension)]
    bounds: dict[Dimension, Bounds]
    weights: dict[Dimension, NonNegative]
    missing: Literal["skip", "zero"]
    floor: float = Field(ge=0, lt=1)

    @property
    def dimensions(self) -> list[Dimension]:
        """The dimensions that have a weight."""
        return [name for name in DIMENSIONS if self.weights[name] > 0]

    @model_validator(mode="after")
    def _weighted(self) -> Self:
        if not self.dimensions:
            raise ValueError("at least one of the weights must be above 0")
        return self


class Terms(Section):
    """What a rule can define for itself. Those of a standard hold for each of its rules that gives none."""

    sector_list: Key | None = None
    debt_items: DebtItems | None = None
    cash_items: CashItems | None = None
    impure_income: Income | None = None
    impure_with_sector: bool | None = None
    entry: Annotated[dict[RatioTest, Limit] | None, Removable] = None
    exit: Annotated[dict[RatioTest, Limit] | None, Removable] = None
    buffer: Limit | None = None
    unknown: Annotated[dict[Test, Literal["skip", "fail"]] | None, BeforeValidator(for_each_test)] = None
    sources: Annotated[dict[Key, str] | None, Removable] = None


class Rule(Terms):
    since: Month | None = None
    denominator: Denominator
    debt: Limit | None = None
    cash: Limit | None = None
    receivables: Limit | None = None
    cash_receivables: Limit | None = None
    impure: Share | None = 0.05
    sector: Share | None = 0.05


class Standard(Terms):
    name: str
    label: str | None = None
    rules: list[Rule] = Field(min_length=1)
    reviews: Annotated[list[Annotated[int, Field(ge=1, le=12)]], Listed, Distinct] | None = None
    buffer_reviews: int | None = Field(None, ge=1)
    exempt: Annotated[list[Firm], Listed] | None = None

    def rule_in(self, month: str) -> Rule:
        """The rule in force in a month written as 2023-09."""
        return [rule for rule in self.rules if (rule.since or "") <= month][-1]

    @model_validator(mode="after")
    def _dated(self) -> Self:
        dates = [rule.since or "" for rule in self.rules]
        if dates[0] or any(earlier >= later for earlier, later in pairwise(dates)):
            raise ValueError("the first rule takes no `since`, and each later one takes a later month")
        return self


class Screens(Section):
    denominator: Literal["own", "year_end_me"]
    interest_ceiling: Limit | None
    debt_ceiling: bool


class Mapping(Section):
    step: float = Field(ge=0.0001, le=0.5)


class Portfolios(Section):
    thresholds: Annotated[
        list[Annotated[float, Field(gt=0, le=1)]], Listed, Field(min_length=1), Few, Distinct
    ]
    tilts: Annotated[list[NonNegative], Listed, Few, Distinct]
    cost_bp: float = Field(ge=0, le=10_000)
    missing_return: Literal["drop", "zero"]
    min_price: NonNegative
    min_me: NonNegative
    weight_timing: Literal["previous_month", "same_month"]


class Inference(Section):
    lags: int = Field(ge=0, le=120)


class Event(Section):
    month: Month
    standard: str
    holding_months: int = Field(ge=2, le=1200)


class Robustness(Section):
    scores: Variants
    filters: Variants
    costs_bp: Annotated[list[NonNegative], Listed, Few, Distinct]
    crises: Annotated[dict[Key, tuple[Month, Month]], Removable]


class Audit(Section):
    floor: float = Field(gt=0, lt=1)


class Choice(Section):
    setting: str
    values: list[Any] = Field(min_length=1)


class Specifications(Section):
    grid: list[Choice]
    jobs: int = Field(ge=1, le=1000)

    @model_validator(mode="after")
    def _feasible(self) -> Self:
        if (size := math.prod(len(choice.values) for choice in self.grid)) > MOST_SPECIFICATIONS:
            raise ValueError(
                f"the grid has {size:,} combinations, and the limit is {MOST_SPECIFICATIONS:,}. "
                "Give it fewer settings or values"
            )
        return self


class Bootstrap(Section):
    draws: int = Field(ge=100, le=100_000)
    block_months: int = Field(ge=1)
    seed: int = Field(ge=0)


class Equilibrium(Section):
    risk_aversion: Positive
    screened_wealth: float = Field(ge=0, lt=1)
    assets: int = Field(ge=2, le=2000)


class Exhibits(Section):
    published: bool
    stars: bool


class Mandate(Section):
    standard: Key | None = None
    min_score: Share = 0
    enter_distance: float | None = Field(default=None, ge=-3, le=8)
    stay_distance: float | None = Field(default=None, ge=-3, le=8)
    weighting: Literal["value", "equal", "track"] = "value"
    tilt: float = Field(default=0, ge=0, le=100)
    mean_score: Share | None = None
    max_weight: float = Field(default=1, gt=0, le=1)
    rebalance: Literal["monthly", "quarterly", "yearly"] = "monthly"

    @property
    def minds_distance(self) -> bool:
        return self.enter_distance is not None or self.stay_distance is not None

    @model_validator(mode="after")
    def _every_term_counts(self) -> Self:
        if self.minds_distance and not self.standard:
            raise ValueError("a distance is from a screen's limits: add one, such as standard: binary")
        if self.tilt and self.weighting != "value":
            raise ValueError("tilt needs weighting: value")
        if self.mean_score is not None and self.weighting != "track":
            raise ValueError("mean_score needs weighting: track. For each stock's least score, use min_score")
        return self


class Frontier(Section):
    mean_scores: Annotated[list[Share], Listed, Field(min_length=1), Distinct]
    standard: Key | None
    max_weight: float = Field(gt=0, le=1)


class Settings(Section):
    source: Literal["simulated", "files", "wrds", "edgar", "plain"]
    data_dir: Folder | None
    results_dir: Folder | None
    cache_dir: Folder
    refresh: bool
    data_description: str | None = Field(max_length=2000)
    start: Month
    end: Annotated[str, BeforeValidator(as_end)]
    simulation: Simulation
    files: Files
    plain: Plain
    wrds: Wrds
    edgar: Edgar
    rulebook: Literal["paper", "providers"]
    official_lists: Folder | None
    stocks: Stocks
    link: Link
    accounts: Accounts
    ratios: Ratios
    sector: Sector
    score: Score
    standards: Annotated[dict[Key, Standard], Removable, Field(min_length=1)]
    benchmark: Standard
    screens: Screens
    periods: Annotated[list[Years], Listed, Distinct]
    mapping: Mapping
    portfolios: Portfolios
    inference: Inference
    event: Event
    robustness: Robustness
    audit: Audit
    specifications: Specifications
    bootstrap: Bootstrap
    equilibrium: Equilibrium
    exhibits: Exhibits
    mandates: Annotated[dict[Key, Annotated[Mandate, Removable]], Removable]
    frontier: Frontier

    @property
    def binary_screens(self) -> dict[str, Standard]:
        """The benchmark and the standards, by the key of their `pass_` column."""
        return {"binary": self.benchmark, **self.standards}

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.start > self.end:
            raise ValueError(f"start ({self.start}) is after end ({self.end})")
        if taken := [
            key for key in self.standards if re.fullmatch(r"market|binary|(threshold|tilt)_.*", key)
        ]:
            raise ValueError(f"standards.{taken[0]} has the key of another portfolio: rename it")
        if taken := [key for key in self.mandates if f"mandate_{key}" in self.standards]:
            raise ValueError(f"standards.mandate_{taken[0]} has the key of a mandate's portfolio: rename it")
        named = {f"mandates.{key}": each.standard for key, each in self.mandates.items()}
        for place, key in (named | {"frontier": self.frontier.standard}).items():
            if key and key not in self.binary_screens:
                raise ValueError(
                    f"{place}.standard is {key}, but the screens are {', '.join(self.binary_screens)}"
                )
        return self
