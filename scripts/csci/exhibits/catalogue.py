"""Every table and figure: its title, its number in the article, and the rule and numbers behind it.

To add one, list it here and write a function of its name in tables/ or figures/. The rules, the report and
the article all follow this list. It imports nothing, since the Snakefile reads it.
"""

from dataclasses import dataclass
from string import ascii_uppercase


@dataclass(frozen=True)
class Exhibit:
    name: str  # of its file, and of the function that makes it
    title: str
    rule: str  # that computes its numbers
    data: str = ""  # its `exhibit` keys in numbers.parquet, where they differ from its name
    original: str = ""  # its number in the paper
    figure: bool = False
    caption: str = ""  # of a figure; a table has its own notes
    published: str = ""  # what the caption adds where the published figures are drawn
    model: bool = False  # The caption must name the factor model.
    optional: bool = False  # It is made only on request, and the article does not miss it.

    @property
    def keys(self) -> list[str]:
        return (self.data or self.name).split()

    @property
    def files(self) -> list[str]:
        return (
            [f"figures/{self.name}.{kind}" for kind in ("pdf", "png")]
            if self.figure
            else [f"tables/{self.name}.tex"]
        )

    @property
    def label(self) -> str:
        """The paper's own number, or else one in the appendix of its section, such as Table C2."""
        if self.original:
            return self.original
        section = next(name for name, exhibits in SECTIONS.items() if self in exhibits)
        alike = [each for each in SECTIONS[section] if not each.original and each.figure == self.figure]
        return f"{'Figure' if self.figure else 'Table'} {APPENDICES[section]}{alike.index(self) + 1}"


def figure(
    name: str,
    title: str,
    rule: str,
    data: str = "",
    original: str = "",
    *,
    caption: str,
    published: str = "",
    model: bool = False,
) -> Exhibit:
    return Exhibit(name, title, rule, data, original, True, caption, published, model)


SECTIONS = {
    "Verdict": [
        Exhibit("findings", "The abstract's four findings", "score_replication", "criteria findings"),
    ],
    "Method": [
        Exhibit("standards", "The binary standards", "apply_standards", original="Table 1"),
        figure(
            "timeline",
            "When accounts are used",
            "apply_lag",
            original="Figure 1",
            caption="A portfolio formed at the end of a month in which the accounts score the firm earns the "
            "next month's return.",
        ),
        Exhibit("variables", "The four ratios", "compute_ratios", original="Table 3"),
        Exhibit("parameters", "The score's parameters", "compute_csci", original="Table 4"),
    ],
    "Scores": [
        Exhibit("sample", "The sample", "describe_scores", original="Table 2"),
        Exhibit("distribution", "Distribution of the CSCI", "describe_scores", original="Table 5"),
        figure(
            "csci_all",
            "The CSCI of all firms",
            "describe_scores",
            "histogram",
            "Figure 2",
            caption="Left: the firm-months that score exactly 0, and the rest. Right: the rest spread over "
            "the scale, still as shares of all firm-months.",
        ),
        figure(
            "csci_permissible",
            "The CSCI in permissible sectors",
            "describe_scores",
            "histogram",
            "Figure 3",
            caption="The same split for firm-months with a sector factor above 0. A zero here comes from a "
            "ratio at or past its outer bound, or from an unknown ratio where those score 0.",
        ),
        Exhibit("deciles", "Firms by decile of the CSCI", "describe_scores", original="Table 6"),
        figure(
            "csci_over_time",
            "The CSCI over time",
            "describe_scores",
            "csci_by_year",
            "Figure 4",
            caption="The mean and median of each calendar year's firm-months. The band is cut at the ends of "
            "the scale.",
            published="The published mean is that of the paper's whole sample.",
        ),
        Exhibit("missing", "Scores that rest on an unknown ratio", "describe_scores"),
        Exhibit("anatomy", "How continuous the index is", "run_further_tests"),
        Exhibit("anatomy_causes", "The tests that lower a score", "run_further_tests"),
        figure(
            "score_causes",
            "What sets a score to 0, and what lies between",
            "run_further_tests",
            "anatomy anatomy_causes",
            caption="Shares of firm-months. A score can fail several tests, so the bars add up to more than "
            "100%. An unknown ratio fails no test of its own.",
        ),
    ],
    "Standards": [
        Exhibit("mapping", "The standards as thresholds on the CSCI", "map_standards", original="Table 7"),
        Exhibit("disagreement", "How often the standards disagree", "map_standards"),
        Exhibit("agreement", "Agreement between pairs of standards", "map_standards"),
        Exhibit("reclassification", "How often stocks change sides", "map_standards"),
        Exhibit(
            "official_lists",
            "The verdicts against official lists",
            "compare_official_lists",
            "official_lists official_standards",
            optional=True,
        ),
    ],
    "Portfolios": [
        Exhibit(
            "standard_performance", "Performance of the standards", "measure_performance", original="Table 8"
        ),
        Exhibit("characteristics", "What the portfolios hold", "describe_portfolios", original="Table 9"),
        Exhibit(
            "performance", "Performance of the CSCI portfolios", "measure_performance", original="Table 10"
        ),
        figure(
            "frontier",
            "Compliance and performance",
            "measure_performance",
            "characteristics performance",
            "Figure 5",
            caption="Each portfolio's average score against its performance, gross of costs. Lines join the "
            "thresholds, and the tilts, in order.",
            published="The published points are the paper's four thresholds.",
            model=True,
        ),
        figure(
            "cumulative_wealth",
            "Cumulative wealth",
            "measure_performance",
            "wealth",
            "Figure 6",
            caption="Total returns, compounded and gross of costs. Wealth rests in a month in which a "
            "portfolio holds nothing.",
        ),
        Exhibit("costs", "Turnover and net returns", "measure_performance"),
        Exhibit("loadings", "Factor loadings", "measure_performance"),
        Exhibit("sharpe_differences", "Differences between Sharpe ratios", "measure_performance"),
        Exhibit(
            "tracking", "Tracking error and concentration", "run_further_tests", "tracking industry_distance"
        ),
        Exhibit("industry_weights", "Industry weights", "run_further_tests"),
        figure(
            "industry_tilts",
            "Industry weights against the market's",
            "run_further_tests",
            "industry_weights",
            caption="Mean weights of the largest industries in the market, and at the loosest and the "
            "tightest threshold.",
        ),
        Exhibit("industry_neutral", "The frontier, neutral to industries", "run_further_tests"),
        Exhibit("threshold_tilt", "A threshold and a tilt together", "run_further_tests"),
    ],
    "Event": [
        Exhibit("event_groups", "The stocks that the change of rules admitted", "study_event", "event"),
        figure(
            "event_scores",
            "Scores after the change of rules",
            "study_event",
            "event_histogram",
            "Figure 7",
            caption="Scores of the stocks that passed both before and after the change, and of those that it "
            "admitted. The legend gives each group's size and mean.",
        ),
        Exhibit("event_regressions", "Returns after the change of rules", "study_event", "event"),
        figure(
            "event_long_short",
            "Continuing less newly admitted stocks",
            "study_event",
            "event_returns",
            "Figure 8",
            caption="Both groups are value-weighted, and the monthly difference between their returns is "
            "compounded.",
        ),
        Exhibit("placebo", "The event among placebo months", "run_placebo"),
        figure(
            "placebo_months",
            "The same split in every month",
            "run_placebo",
            caption="The event's split, made in every other month in which both groups exist. A result "
            "inside a distribution is no larger than in months in which no rule changed.",
        ),
    ],
    "Pricing": [
        Exhibit("fama_macbeth", "Fama–MacBeth regressions", "run_fama_macbeth", original="Table 11"),
        Exhibit("pricing_variants", "Variants of the regression", "run_further_tests"),
        Exhibit("sorts", "Returns by range of the CSCI", "run_further_tests"),
        Exhibit(
            "equilibrium",
            "Premia in the equilibrium model",
            "solve_equilibrium",
            "equilibrium equilibrium_sample",
        ),
        figure(
            "equilibrium_premium",
            "The model's premium against compliance",
            "solve_equilibrium",
            "equilibrium equilibrium_curve",
            caption="The premium that screening adds. Left: in equilibrium, where it also grows with a "
            "stock's size and risk. Right: the paper's first corollary, for the stock of median size as its "
            "score alone moves. Above the highest threshold the score has no further effect.",
            model=True,
        ),
        Exhibit("equilibrium_shock", "The change of rules in the model", "solve_equilibrium"),
    ],
    "Robustness": [
        Exhibit("robustness", "Other scores", "check_robustness"),
        Exhibit("robustness_filters", "Price and size floors", "check_robustness"),
        Exhibit("robustness_periods", "Sub-periods", "check_robustness"),
        Exhibit("robustness_costs", "Higher trading costs", "check_robustness"),
        Exhibit("robustness_crises", "Drawdown and recovery in crises", "check_robustness"),
        Exhibit(
            "claims",
            "The paper's other claims",
            "run_further_tests",
            "claims_newcomers claims_turnover claims_drawdown claims_crises claims_tilt",
        ),
        Exhibit("after_paper", "Portfolios after 2024", "run_further_tests"),
        Exhibit("after_paper_findings", "The findings after 2024", "run_further_tests"),
        Exhibit(
            "specifications",
            "Results across specifications",
            "run_specifications",
            "specification_summary specifications",
        ),
        figure(
            "specification_curve",
            "The specification curve",
            "run_specifications",
            "specifications",
            caption="The combinations of the open choices. Left: the threshold portfolios, in order of the "
            "tightest one's Sharpe ratio. Right: the Fama–MacBeth slope with size as the control. The marks "
            "below show each combination's choices.",
        ),
    ],
    "Data": [
        Exhibit(
            "checks",
            "Checks on the data",
            "score_replication",
            "checks audit_checks standing survivorship estimators",
        ),
        figure(
            "coverage",
            "Coverage, month by month",
            "run_checks",
            caption="The shares of eligible market value that have accounts linked and that have a score, "
            "and the share of the panel's rows in which each ratio is known.",
        ),
        Exhibit("funnel", "The rows that each filter drops", "score_replication"),
    ],
    "Audit": [
        Exhibit("contradictions", "Published figures that conflict with each other", "score_replication"),
        Exhibit(
            "audit",
            "How many figures each combination of switches moves",
            "run_audit",
            "audit audit_exhibits",
        ),
        Exhibit("audit_figures", "Figures that the switches move closer, and further", "run_audit"),
        figure(
            "audit_switches",
            "The figure at which each switch aims",
            "run_audit",
            "audit_figures",
            caption="Four published figures that are in doubt, and our value for each with no switch, with "
            "each switch alone, and with all four. A missing point is a figure that the sample cannot give.",
        ),
    ],
    "Scorecard": [
        Exhibit("scorecard_totals", "The published figures, by exhibit", "score_replication"),
        Exhibit("scorecard", "Every published figure beside ours", "score_replication"),
    ],
}
EXHIBITS = {exhibit.name: exhibit for section in SECTIONS.values() for exhibit in section}
OURS = [name for name, exhibits in SECTIONS.items() if not all(each.original for each in exhibits)]
APPENDICES = dict(zip(OURS, ascii_uppercase, strict=False))
# These are about the published figures. They come last, so that leaving them out moves no letter.
COMPARISONS = ("Audit", "Scorecard")

# Exhibits are made in three jobs, so that a changed setting redraws few of them and few jobs start.
# Those of any rule not named here are made last, from numbers.parquet.
GROUPS = {
    **dict.fromkeys(["apply_standards", "apply_lag", "compute_ratios", "compute_csci"], "paper"),
    **dict.fromkeys(["describe_scores", "map_standards", "study_event", "run_fama_macbeth"], "paper"),
    **dict.fromkeys(["describe_portfolios", "measure_performance"], "performance"),
}


def group(name: str) -> list[Exhibit]:
    return [each for each in EXHIBITS.values() if GROUPS.get(each.rule, "replication") == name]


def sections(compares: bool) -> dict[str, list[Exhibit]]:
    """The sections of a document, which may be about a market that the paper has no figures for."""
    return {name: exhibits for name, exhibits in SECTIONS.items() if compares or name not in COMPARISONS}
