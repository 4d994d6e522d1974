"""Raw tables from two plain tables of any market, with or without factors."""


include: "plain_common.smk"


rule read_plain_prices:
    """Monthly returns and market values, without the repeated prices of dead firms."""
    input:
        files=price_files,
        lists=official_file() if SETTINGS.official_lists and SETTINGS.plain.dead_months else [],
    params:
        sheets=sheets_for("prices"),
        settings=settings(
            "source",
            *READING,
            "files.returns",
            "files.list_columns",
            *plain("columns", "currency", "unit", "dead_months", "simulated"),
        ),
    output:
        stocks=raw("stocks"),
        links=raw("links"),
        delistings=raw("delistings"),
        segments=raw("segments"),
    resources:
        mem_mb=memory_to_read,
    script:
        "../../../scripts/sources/read_plain_prices.py"


rule read_plain_accounts:
    """The accounts, checked against the prices' ids and unit, with each firm's prohibited share."""
    input:
        files=files_for("accounts"),
        stocks=raw("stocks"),
        links=raw("links"),
    params:
        sheets=sheets_for("accounts"),
        settings=settings(
            *READING, *plain("columns", "currency", "unit", "accounts_unit", "prohibited"), "sector.words"
        ),
    output:
        raw("accounts"),
    resources:
        mem_mb=memory_to_read,
    script:
        "../../../scripts/sources/read_plain_accounts.py"


rule read_plain_factors:
    """The factors in data_dir, or else the sample's own market."""
    input:
        files=files_for("factors"),
        stocks=raw("stocks"),
    params:
        sheets=sheets_for("factors"),
        settings=settings(
            *READING, *plain("columns", "currency", "risk_free", "factor_currency", "mix_currencies")
        ),
    output:
        raw("factors"),
    script:
        "../../../scripts/sources/read_plain_factors.py"
