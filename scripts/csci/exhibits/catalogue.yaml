# Every table and figure, in the order of the report. The rules, the targets and both documents follow this file.
#
# A section has
#   exhibits   its tables and figures, each by the name of its file and of the function that makes it
#   appendix   the title of its appendix in the paper, where its own name will not do
#   compares   true if it is about the published figures. These come last, so that leaving them out moves no letter
#   needs      an `exhibit` key of numbers.parquet, without which the documents leave the section out
#   on_request true if only its rule's own target builds its exhibits, which the documents then leave out
# Its prose, if it has any, is report/templates/<its name in lower case>.jinja.
#
# An exhibit has
#   title
#   code       the file of its function: tables/<file> or figures/<file>
#   rule       the rule that computes its numbers. That rule's target builds the exhibit too
#   reads      the rules whose first outputs it is made from, where that is not `rule` alone. The target of the
#              first builds it too
#   data       its `exhibit` keys in numbers.parquet, where they differ from its name
#   original   its number in the paper. The others are numbered in their appendix
#   optional   true if its rule exists only under some settings. The paper does not miss it
# and a figure also has
#   caption
#   published  what the caption adds where the published figures are drawn
#   model      true if the caption must name the factor model

Verdict:
  appendix: The tests behind the outcomes
  exhibits:
    findings:
      title: The abstract's four findings
      code: tables/replication
      rule: score_replication
      data: [criteria, findings]

Method:
  exhibits:
    standards: {title: The binary standards, original: Table 1, code: tables/method, rule: apply_standards}
    timeline:
      title: When accounts are used
      original: Figure 1
      code: figures/scores
      rule: apply_lag
      caption: >-
        A portfolio formed at the end of a month in which the accounts score the firm earns the next month's
        return.
    variables: {title: The four ratios, original: Table 3, code: tables/method, rule: compute_ratios}
    parameters: {title: The score's parameters, original: Table 4, code: tables/method, rule: compute_csci}

Scores:
  appendix: Inside the score
  exhibits:
    sample: {title: The sample, original: Table 2, code: tables/scores, rule: describe_scores}
    distribution:
      title: Distribution of the CSCI
      original: Table 5
      code: tables/scores
      rule: describe_scores
    csci_all:
      title: The CSCI of all firms
      original: Figure 2
      code: figures/scores
      rule: describe_scores
      data: [histogram]
      caption: >-
        Left: the firm-months that score exactly 0, and the rest. Right: the rest spread over the scale, still
        as shares of all firm-months.
    csci_permissible:
      title: The CSCI in permissible sectors
      original: Figure 3
      code: figures/scores
      rule: describe_scores
      data: [histogram]
      caption: >-
        The same split for firm-months with a sector factor above 0. A zero here comes from a ratio at or past
        its outer bound, or from an unknown ratio where those score 0.
    deciles:
      title: Firms by decile of the CSCI
      original: Table 6
      code: tables/scores
      rule: describe_scores
    csci_over_time:
      title: The CSCI over time
      original: Figure 4
      code: figures/scores
      rule: describe_scores
      data: [csci_by_year]
      caption: >-
        The mean and median of each calendar year's firm-months. The band is cut at the ends of the scale.
      published: The published mean is that of the paper's whole sample.
    missing: {title: Scores that rest on an unknown ratio, code: tables/scores, rule: describe_scores}
    anatomy: {title: How continuous the index is, code: tables/scores, rule: run_further_tests}
    anatomy_causes: {title: The tests that lower a score, code: tables/scores, rule: run_further_tests}
    score_causes:
      title: What sets a score to 0, and what lies between
      code: figures/scores
      rule: run_further_tests
      data: [anatomy, anatomy_causes]
      caption: >-
        Shares of firm-months. A score can fail several tests, so the bars add up to more than 100%. An
        unknown ratio fails no test of its own.

Standards:
  appendix: Agreement among the standards
  exhibits:
    mapping:
      title: The standards as thresholds on the CSCI
      original: Table 7
      code: tables/scores
      rule: map_standards
    disagreement: {title: How often the standards disagree, code: tables/scores, rule: map_standards}
    agreement: {title: Agreement between pairs of standards, code: tables/scores, rule: map_standards}
    reclassification: {title: How often stocks change sides, code: tables/scores, rule: map_standards}
    official_lists:
      title: The verdicts against official lists
      code: tables/official
      rule: compare_official_lists
      data: [official_lists, official_standards]
      optional: true
    official_scores:
      title: Four scores against official lists
      code: tables/official
      rule: compare_official_lists
      optional: true

Portfolios:
  appendix: Costs, risks and industries
  exhibits:
    standard_performance:
      title: Performance of the standards
      original: Table 8
      code: tables/portfolios
      rule: measure_performance
    characteristics:
      title: What the portfolios hold
      original: Table 9
      code: tables/portfolios
      rule: describe_portfolios
    performance:
      title: Performance of the CSCI portfolios
      original: Table 10
      code: tables/portfolios
      rule: measure_performance
    frontier:
      title: Compliance and performance
      original: Figure 5
      code: figures/portfolios
      rule: measure_performance
      reads: [measure_performance, describe_portfolios]
      data: [characteristics, performance]
      caption: >-
        Each portfolio's average score against its performance, gross of costs. Lines join the thresholds, and
        the tilts, in order.
      published: The published points are the paper's four thresholds.
      model: true
    cumulative_wealth:
      title: Cumulative wealth
      original: Figure 6
      code: figures/portfolios
      rule: measure_performance
      data: [wealth]
      caption: >-
        Total returns, compounded and gross of costs. Wealth rests in a month in which a portfolio holds
        nothing.
    costs: {title: Turnover and net returns, code: tables/portfolios, rule: measure_performance}
    loadings: {title: Factor loadings, code: tables/portfolios, rule: measure_performance}
    sharpe_differences:
      title: Differences between Sharpe ratios
      code: tables/portfolios
      rule: measure_performance
    tracking:
      title: Tracking error and concentration
      code: tables/returns
      rule: run_further_tests
      data: [tracking, industry_distance]
    industry_weights: {title: Industry weights, code: tables/returns, rule: run_further_tests}
    industry_tilts:
      title: Industry weights against the market's
      code: figures/replication
      rule: run_further_tests
      data: [industry_weights]
      caption: >-
        Mean weights of the largest industries in the market, and at the loosest and the tightest threshold.
    industry_neutral:
      title: The frontier, neutral to industries
      code: tables/returns
      rule: run_further_tests
      reads: [run_further_tests, measure_performance]
    threshold_tilt: {title: A threshold and a tilt together, code: tables/returns, rule: run_further_tests}

Event:
  appendix: The change of rules
  exhibits:
    event_groups:
      title: The stocks that the change of rules admitted
      code: tables/event
      rule: study_event
      data: [event]
    event_scores:
      title: Scores after the change of rules
      original: Figure 7
      code: figures/event
      rule: study_event
      data: [event_histogram]
      caption: >-
        Scores of the stocks that passed both before and after the change, and of those that it admitted. The
        legend gives each group's size and mean.
    event_regressions:
      title: Returns after the change of rules
      code: tables/event
      rule: study_event
      data: [event]
    event_long_short:
      title: Continuing less newly admitted stocks
      original: Figure 8
      code: figures/event
      rule: study_event
      data: [event_returns]
      caption: >-
        Both groups are value-weighted, and the monthly difference between their returns is compounded.
    placebo: {title: The event among placebo months, code: tables/event, rule: run_placebo}
    placebo_months:
      title: The same split in every month
      code: figures/event
      rule: run_placebo
      caption: >-
        The event's split, made in every other month in which both groups exist. A result inside a
        distribution is no larger than in months in which no rule changed.

Pricing:
  appendix: Pricing, and the model
  exhibits:
    fama_macbeth:
      title: Fama–MacBeth regressions
      original: Table 11
      code: tables/pricing
      rule: run_fama_macbeth
    pricing_variants: {title: Variants of the regression, code: tables/returns, rule: run_further_tests}
    sorts: {title: Returns by range of the CSCI, code: tables/returns, rule: run_further_tests}
    equilibrium:
      title: Premia in the equilibrium model
      code: tables/pricing
      rule: solve_equilibrium
      data: [equilibrium, equilibrium_sample]
    equilibrium_premium:
      title: The model's premium against compliance
      code: figures/replication
      rule: solve_equilibrium
      data: [equilibrium, equilibrium_curve]
      caption: >-
        The premium that screening adds. Left: in equilibrium, where it also grows with a stock's size and
        risk. Right: the paper's first corollary, for the stock of median size as its score alone moves. Above
        the highest threshold the score has no further effect.
      model: true
    equilibrium_shock:
      title: The change of rules in the model
      code: tables/pricing
      rule: solve_equilibrium

Robustness:
  exhibits:
    robustness: {title: Other scores, code: tables/robustness, rule: check_robustness}
    robustness_filters: {title: Price and size floors, code: tables/robustness, rule: check_robustness}
    robustness_periods: {title: Sub-periods, code: tables/robustness, rule: check_robustness}
    robustness_costs: {title: Higher trading costs, code: tables/robustness, rule: check_robustness}
    robustness_crises:
      title: Drawdown and recovery in crises
      code: tables/robustness
      rule: check_robustness
    claims:
      title: The paper's other claims
      code: tables/claims
      rule: run_further_tests
      reads: [run_further_tests, run_checks]
      data: [claims_newcomers, claims_turnover, claims_drawdown, claims_crises, claims_tilt]
    after_paper: {title: Portfolios after 2024, code: tables/claims, rule: run_further_tests}
    after_paper_findings: {title: The findings after 2024, code: tables/claims, rule: run_further_tests}
    specifications:
      title: Results across specifications
      code: tables/robustness
      rule: run_specifications
      reads: [gather_specifications]
      data: [specification_summary, specifications]
    specification_curve:
      title: The specification curve
      code: figures/replication
      rule: run_specifications
      reads: [gather_specifications]
      data: [specifications]
      caption: >-
        The combinations of the open choices. Left: the threshold portfolios, in order of the tightest one's
        Sharpe ratio. Right: the Fama–MacBeth slope with size as the control. The marks below show each
        combination's choices.

Design:
  appendix: Breach risk, and portfolios that a fund could hold
  exhibits:
    breach: {title: Foreseeing a breach, code: tables/design, rule: foresee_breaches}
    breach_bands:
      title: Failures by distance to breach
      code: figures/design
      rule: foresee_breaches
      caption: >-
        The share of passing firm-months that fail the same screen within 12 months, as it happened: nothing is
        fitted. Below 0, a firm is over a limit at its month's price, and passes on an earlier one. A band of
        fewer than 30 firm-months is not drawn.
    mandates: {title: Mandates beside the paper's portfolios, code: tables/design, rule: compare_mandates}

Frontier:
  on_request: true
  exhibits:
    frontier_points:
      title: The least tracking error at each mean score
      code: tables/design
      rule: trace_frontier
      data: [tracking_frontier]
    tracking_frontier:
      title: The frontier of tracking error against mean score
      code: figures/design
      rule: trace_frontier
      caption: Realised figures. Each point on the line is a mandate that tracks the market, from past returns alone.

Data:
  appendix: Checks on the data
  exhibits:
    checks:
      title: Checks on the data
      code: tables/replication
      rule: score_replication
      data: [checks, audit_checks, standing, survivorship, estimators]
    coverage:
      title: Coverage, month by month
      code: figures/replication
      rule: run_checks
      caption: >-
        The shares of eligible market value that have accounts linked and that have a score, and the share of
        the panel's rows in which each ratio is known.
    funnel: {title: The rows that each filter drops, code: tables/replication, rule: score_replication}

Audit:
  appendix: The audit
  compares: true
  exhibits:
    contradictions:
      title: Published figures that conflict with each other
      code: tables/replication
      rule: score_replication
    audit:
      title: How many figures each combination of switches moves
      code: tables/replication
      rule: run_audit
      reads: [score_replication]
      data: [audit, audit_exhibits]
    audit_figures:
      title: Figures that the switches move closer, and further
      code: tables/replication
      rule: run_audit
      reads: [score_replication]
    audit_switches:
      title: The figure at which each switch aims
      code: figures/replication
      rule: run_audit
      reads: [score_replication]
      data: [audit_figures]
      caption: >-
        Four published figures that are in doubt, and our value for each with no switch, with each switch
        alone, and with all four. A missing point is a figure that the sample cannot give.

Scorecard:
  appendix: The scorecard
  compares: true
  exhibits:
    scorecard_totals:
      title: The published figures, by exhibit
      code: tables/replication
      rule: score_replication
    scorecard: {title: Every published figure beside ours, code: tables/replication, rule: score_replication}
