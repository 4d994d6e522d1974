"""A short name for each stage, as in `snakemake --cores 8 scores`."""

TARGETS = {
    "raw": [raw(table) for table in RAW_TABLES],
    "accounts": raw("accounts"),
    "returns": stage("returns"),
    "link": stage("linked"),
    "lag": stage("lagged"),
    "ratios": stage("ratios"),
    "sector": stage("sector"),
    "standards": stage("standards"),
    "csci": stage("csci"),
    "scores": SCORES,
    "portfolios": PORTFOLIO_RETURNS,
    **{name: analysis(name) for name in ANALYSES},
    "specifications": SPECIFICATIONS,
    "official_lists": official_target,
    "numbers": NUMBERS,
    "tables": TABLES,
    "figures": FIGURES,
    "make_tables": TABLES,  # These two were rules' names.
    "make_figures": FIGURES,
    "report": REPORT,
    "paper": PAPER,
}

for target, files in TARGETS.items():

    rule:
        name:
            target
        input:
            files,
