"""A seeded market, which needs no account and no network."""


rule simulate_market:
    """Simulate firms, their accounts, their stocks and the factors."""
    params:
        settings=settings("source", "simulation", "start", "end"),
    output:
        **{table: raw(table) for table in RAW_TABLES},
    resources:
        mem_mb=400 + SETTINGS.simulation.firms // 25,
    script:
        "../../../scripts/sources/simulate_market.py"
