include: "workflow/rules/common.smk"


rule all:
    input:
        PORTFOLIO_RETURNS,


include: f"workflow/rules/sources/{SETTINGS.source}.smk"
include: "workflow/rules/panel.smk"
include: "workflow/rules/compliance.smk"
include: "workflow/rules/portfolios.smk"
