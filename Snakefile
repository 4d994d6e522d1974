"""A replication of the Continuous Shariah Compliance Index. Run `snakemake --cores 8`.

The settings are in config.yaml. Each rule runs the script of its name in scripts/, which calls the
package in scripts/csci. The files below are in the order in which data flows.
"""

from snakemake.utils import min_version

min_version("9.27")


report: "workflow/report/workflow.rst"


include: "workflow/rules/common.smk"
include: f"workflow/rules/sources/{SETTINGS.source}.smk"  # the raw tables
include: "workflow/rules/panel.smk"  # returns, CCM link, six-month lag, ratios
include: "workflow/rules/compliance.smk"  # sector factor, binary standards, CSCI
include: "workflow/rules/portfolios.smk"  # portfolios, performance
include: "workflow/rules/analysis.smk"  # mapping, Fama–MacBeth, September 2023
include: "workflow/rules/extensions.smk"  # ours: robustness, placebo, specifications, the solved model
include: "workflow/rules/design.smk"  # ours: breach risk, mandates
include: "workflow/rules/official_lists.smk"  # ours: the verdicts against an index's members
include: "workflow/rules/replication.smk"  # checks, audit, scorecard
include: "workflow/rules/exhibits.smk"  # tables, figures
include: "workflow/rules/documents.smk"  # report.html, paper.pdf
include: "workflow/rules/targets.smk"  # a short name for each stage
include: "workflow/rules/running.smk"  # for every rule: its log, its memory, and when it reruns


rule all:
    """Everything."""
    default_target: True
    input:
        SCORES,
        PORTFOLIO_RETURNS,
        NUMBERS,
        TABLES,
        FIGURES,
        REPORT,
        PAPER,
