"""Every table and figure: its title, its place in the paper, and the rule and numbers behind it.

The rules, the report and the paper all follow this list. It imports nothing, since the Snakefile reads it.
"""

from dataclasses import dataclass
from pathlib import Path

CAPTIONS = Path(__file__).with_name("captions")


@dataclass(frozen=True)
class Exhibit:
    name: str  # of its file, and of the function that makes it
    title: str
    rule: str  # that computes its numbers
    data: str = ""  # its `exhibit` keys in numbers.parquet, where they differ from its name
    original: str = ""  # its number in the paper
    figure: bool = False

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
    def caption(self) -> Path:
        """The file that holds a figure's caption."""
        return CAPTIONS / f"{self.name}.rst"


def figure(name: str, title: str, rule: str, data: str = "", original: str = "") -> Exhibit:
    return Exhibit(name, title, rule, data, original, figure=True)


SECTIONS = {
    "Verdict": [
        Exhibit("findings", "The abstract's four findings", "score_replication", "criteria findings"),
        Exhibit("scorecard_totals", "The published figures, by exhibit", "score_replication"),
    ],
    "Method": [
        Exhibit("standards", "The binary standards", "apply_standards", original="Table 1"),
        figure("timeline", "When accounts are used", "apply_lag", original="Figure 1"),
        Exhibit("variables", "The four ratios", "compute_ratios", original="Table 3"),
        Exhibit("parameters", "The score's parameters", "compute_csci", original="Table 4"),
    ],
    "Scores": [
        Exhibit("sample", "The sample", "describe_scores", original="Table 2"),
        Exhibit("distribution", "Distribution of the CSCI", "describe_scores", original="Table 5"),
        figure("csci_all", "The CSCI of all firms", "describe_scores", "histogram", "Figure 2"),
        figure(
            "csci_permissible", "The CSCI in permissible sectors", "describe_scores", "histogram", "Figure 3"
        ),
        Exhibit("deciles", "Firms by decile of the CSCI", "describe_scores", original="Table 6"),
        figure("csci_over_time", "The CSCI over time", "describe_scores", "csci_by_year", "Figure 4"),
        Exhibit("missing", "Scores that rest on an unknown ratio", "describe_scores"),
    ],
    "Standards": [
        Exhibit("mapping", "The standards as thresholds on the CSCI", "map_standards", original="Table 7"),
        Exhibit("disagreement", "How often the standards disagree", "map_standards"),
        Exhibit("agreement", "Agreement between pairs of standards", "map_standards"),
        Exhibit("reclassification", "How often stocks change sides", "map_standards"),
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
        ),
        figure("cumulative_wealth", "Cumulative wealth", "measure_performance", "wealth", "Figure 6"),
        Exhibit("costs", "Turnover and net returns", "measure_performance"),
        Exhibit("loadings", "Factor loadings", "measure_performance"),
        Exhibit("sharpe_differences", "Differences between Sharpe ratios", "measure_performance"),
    ],
    "Event": [
        Exhibit("event_groups", "The stocks that the change of rules admitted", "study_event", "event"),
        figure(
            "event_scores", "Scores after the change of rules", "study_event", "event_histogram", "Figure 7"
        ),
        Exhibit("event_regressions", "Returns after the change of rules", "study_event", "event"),
        figure(
            "event_long_short",
            "Continuing less newly admitted stocks",
            "study_event",
            "event_returns",
            "Figure 8",
        ),
        Exhibit("placebo", "The event among placebo months", "run_placebo"),
        figure("placebo_months", "The same split in every month", "run_placebo"),
    ],
    "Pricing": [
        Exhibit("fama_macbeth", "Fama–MacBeth regressions", "run_fama_macbeth", original="Table 11"),
        Exhibit("equilibrium", "Premia in the equilibrium model", "solve_equilibrium"),
        figure(
            "equilibrium_premium",
            "The model's premium against compliance",
            "solve_equilibrium",
            "equilibrium equilibrium_curve",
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
            "specifications",
            "Results across specifications",
            "run_specifications",
            "specification_summary specifications",
        ),
        figure("specification_curve", "The specification curve", "run_specifications", "specifications"),
    ],
    "Audit": [
        Exhibit("contradictions", "Published figures that conflict with each other", "score_replication"),
        Exhibit("audit", "How many figures each switch moves", "run_audit", "audit audit_exhibits"),
        Exhibit("audit_figures", "How far each switch moves the doubtful figures", "run_audit"),
        figure("audit_switches", "The figure at which each switch aims", "run_audit", "audit_figures"),
        Exhibit("checks", "Checks on this result, and on each switch", "run_checks", "checks audit_checks"),
        figure("coverage", "Coverage, month by month", "run_checks"),
    ],
    "Funnel": [Exhibit("funnel", "The rows that each filter drops", "score_replication")],
    "Scorecard": [Exhibit("scorecard", "Every published figure beside ours", "score_replication")],
}
EXHIBITS = {exhibit.name: exhibit for section in SECTIONS.values() for exhibit in section}

# Exhibits are made in groups, so that a changed setting redraws few of them and few jobs start.
GROUPS = {
    "paper": [
        *("apply_standards", "apply_lag", "compute_ratios", "compute_csci"),
        *("describe_scores", "map_standards", "study_event", "run_fama_macbeth"),
    ],
    "performance": ["describe_portfolios", "measure_performance"],
    "replication": [
        *("check_robustness", "run_checks", "run_audit", "run_placebo"),
        *("run_specifications", "solve_equilibrium", "score_replication"),
    ],
}


def group(name: str, figures: bool) -> list[Exhibit]:
    return [each for each in EXHIBITS.values() if each.rule in GROUPS[name] and each.figure == figures]
