"""SEC filings, with prices and factors: from data_dir, or downloaded for edgar.tickers into the same shapes."""

from csci.sources import vintage
from csci.sources.edgar import folder

EDGAR = f"{RESULTS}/raw/edgar"
DOWNLOADS = {
    "facts": [f"{EDGAR}/companyfacts.zip"],
    "profiles": [f"{EDGAR}/submissions.zip"],
    "filers": [],
    "prices": [f"{EDGAR}/prices.csv"],
    "factors": [f"{EDGAR}/F-F_Research_Data_5_Factors_2x3_CSV.zip", f"{EDGAR}/F-F_Momentum_Factor_CSV.zip"],
}
try:
    if SETTINGS.edgar.tickers:
        EDGAR_FILES = DOWNLOADS
        VINTAGES = {
            part: vintage.choose(Path(SETTINGS.cache_dir, "edgar", part), SETTINGS.refresh)
            for part in ("filings", "prices", "factors")
        }
    else:
        EDGAR_FILES = folder.find(SETTINGS.data_dir)
except InputError as error:
    stop(error)

if SETTINGS.edgar.tickers:

    rule download_filings:
        """Download each filer's facts and profile. One job makes all requests, to keep the SEC's pace."""
        input:
            code=code("download_filings"),
        output:
            facts=DOWNLOADS["facts"][0],
            profiles=DOWNLOADS["profiles"][0],
        log:
            log_of("download_filings"),
        params:
            settings=settings("edgar", "cache_dir"),
            vintage=VINTAGES["filings"],
        localrule: True
        retries: 0  # Asking again at once prolongs a block.
        threads: 1
        resources:
            mem_mb=500,
        conda:
            ENVIRONMENT
        script:
            "../../../scripts/download_filings.py"

    rule download_prices:
        """Download prices and splits, and value each company with the share counts that it filed."""
        input:
            facts=DOWNLOADS["facts"][0],
            profiles=DOWNLOADS["profiles"][0],
            code=code("download_prices"),
        output:
            DOWNLOADS["prices"],
        log:
            log_of("download_prices"),
        params:
            settings=settings("cache_dir"),
            vintage=VINTAGES["prices"],
        localrule: True
        retries: 0
        threads: 1
        resources:
            mem_mb=600,
        conda:
            ENVIRONMENT
        script:
            "../../../scripts/download_prices.py"

    rule download_factors:
        """Download Ken French's five factors and momentum."""
        input:
            code=code("download_factors"),
        output:
            DOWNLOADS["factors"],
        log:
            log_of("download_factors"),
        params:
            settings=settings("edgar.mirror", "cache_dir"),
            vintage=VINTAGES["factors"],
        localrule: True
        threads: 1
        resources:
            mem_mb=400,
        conda:
            ENVIRONMENT
        script:
            "../../../scripts/download_factors.py"


rule map_filings:
    """Map the XBRL facts of every annual report to Compustat's items, by the table in tags.yaml."""
    input:
        facts=EDGAR_FILES["facts"],
        tags=Path(csci.__file__).with_name("sources").joinpath("edgar", "tags.yaml").as_posix(),
        code=code("map_filings"),
    output:
        accounts=raw("accounts"),
        facts=raw("facts"),
        filers=f"{EDGAR}/filers.parquet",
        years=f"{EDGAR}/years.parquet",
    log:
        log_of("map_filings"),
    params:
        settings=settings("source"),
    threads: 1
    resources:
        mem_mb=memory(1),
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/map_filings.py"


rule match_prices:
    """Join filers to their tickers and prices, and list those that cannot be scored."""
    input:
        filers=rules.map_filings.output.filers,
        years=rules.map_filings.output.years,
        profiles=EDGAR_FILES["profiles"],
        tables=EDGAR_FILES["filers"],
        prices=EDGAR_FILES["prices"],
        code=code("match_prices"),
    output:
        **{table: raw(table) for table in ("stocks", "links", "delistings", "segments", "unscored")},
    log:
        log_of("match_prices"),
    params:
        settings=settings("source", "start", "end", "files"),
    threads: 1
    resources:
        mem_mb=memory(1),
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/match_prices.py"


rule read_french_factors:
    """Read Ken French's five factors and momentum."""
    input:
        factors=EDGAR_FILES["factors"],
        code=code("read_french_factors"),
    output:
        raw("factors"),
    log:
        log_of("read_french_factors"),
    params:
        settings=settings("source", "files"),
    threads: 1
    resources:
        mem_mb=400,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/read_french_factors.py"
