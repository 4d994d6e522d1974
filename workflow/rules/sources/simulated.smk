"""A seeded market, which needs no account and no network."""


rule simulate_market:
    """Simulate firms, their accounts, their stocks and the factors."""
    input:
        code=code("simulate_market"),
    output:
        **{table: raw(table) for table in RAW_TABLES},
    log:
        log_of("simulate_market"),
    params:
        settings=settings("source", "simulation", "start", "end"),
    conda:
        ENVIRONMENT
    threads: 1
    resources:
        mem_mb=400 + SETTINGS.simulation.firms // 25,
    script:
        "../../../scripts/simulate_market.py"
