include: "workflow/rules/common.smk"


rule all:
    input:
        NUMBERS,


include: f"workflow/rules/sources/{SETTINGS.source}.smk"
include: "workflow/rules/panel.smk"
include: "workflow/rules/compliance.smk"
include: "workflow/rules/portfolios.smk"
include: "workflow/rules/analyses.smk"
include: "workflow/rules/replication.smk"
