include: "workflow/rules/common.smk"


rule all:
    input:
        [raw(table) for table in RAW_TABLES],


include: f"workflow/rules/sources/{SETTINGS.source}.smk"
