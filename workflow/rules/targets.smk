"""A short name for each stage, as in `snakemake --cores 8 scores`. Each also builds its stage's exhibits."""

METHOD_STAGES = [stage(name) for name in ["lagged", "ratios", "standards", "csci"]]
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
    "performance": [analysis("performance"), PORTFOLIO_RETURNS],
    "mandates": [analysis("mandates"), WEIGHTS, PORTFOLIO_RETURNS],  # so that any that is missing is made again
    "frontier": analysis("tracking_frontier"),
    "official_lists": official_target,
    "numbers": NUMBERS,
    "tables": TABLES,
    "figures": FIGURES,
    "make_tables": TABLES,  # These five were rules' names.
    "make_figures": FIGURES,
    "make_exhibits": [*map(analysis, ["descriptives", "mapping", "event", "fama_macbeth"]), *METHOD_STAGES],
    "make_performance_exhibits": [analysis("characteristics"), analysis("performance")],
    "make_replication_exhibits": [NUMBERS, *map(analysis, ANALYSES), *OFFICIAL],
    "report": REPORT,
    "paper": PAPER,
}

for target, files in TARGETS.items():

    rule:
        name:
            target
        input:
            with_exhibits(files),
