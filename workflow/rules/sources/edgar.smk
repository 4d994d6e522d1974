"""SEC filings, with prices and factors: from data_dir, or downloaded for edgar.tickers into the same shapes."""

import os
import time

from csci.sources import vintage
from csci.sources.edgar import folder

EDGAR = f"{RESULTS}/raw/edgar"
DOWNLOADS = {
    "facts": [f"{EDGAR}/companyfacts.zip", *([f"{EDGAR}/documents.zip"] if SETTINGS.edgar.documents else [])],
    "profiles": [f"{EDGAR}/submissions.zip"],
    "filers": [],
    "prices": [f"{EDGAR}/prices.csv"],
    "factors": [f"{EDGAR}/F-F_Research_Data_5_Factors_2x3_CSV.zip", f"{EDGAR}/F-F_Momentum_Factor_CSV.zip"],
}
try:
    if SETTINGS.edgar.tickers:
        EDGAR_FILES = DOWNLOADS
        CACHES = {
            part: {
                "vintage": vintage.choose(Path(SETTINGS.cache_dir, "edgar", part), SETTINGS.refresh),
                "attempt": vintage.attempt(Path(SETTINGS.cache_dir, "edgar", part)),
                "since": vintage.since(SETTINGS.edgar.max_age_days, LATEST),
            }
            for part in ("filings", "prices", "factors")
        }
    else:
        EDGAR_FILES = folder.find(SETTINGS.data_dir)
        if SETTINGS.edgar.documents:
            raise InputError("edgar.documents is for edgar.tickers. Documents in data_dir are always read.")
except InputError as error:
    stop(error)

WHOLE_MARKET = SETTINGS.edgar.tickers == folder.WHOLE_MARKET
EDGAR_CORES = os.cpu_count() or 1


if SETTINGS.edgar.tickers:

    rule download_filings:
        """Download filers' facts and profiles. One job makes all requests, to keep the SEC's pace."""
        params:
            settings=settings("edgar.tickers", "edgar.mirror", "edgar.documents", "cache_dir"),
            login=SETTINGS.edgar.user_agent,
            **CACHES["filings"],
        output:
            facts=DOWNLOADS["facts"][0],
            profiles=DOWNLOADS["profiles"][0],
            documents=DOWNLOADS["facts"][1:],
        localrule: True
        retries: 0  # Asking again at once prolongs a block.
        script:
            "../../../scripts/sources/download_filings.py"

    rule download_prices:
        """Download prices and splits, and value each company with the share counts that it filed."""
        input:
            facts=DOWNLOADS["facts"][0],
            profiles=DOWNLOADS["profiles"][0],
        params:
            settings=settings("cache_dir"),
            running_month=SETTINGS.end == time.strftime("%Y-%m"),
            login=SETTINGS.edgar.price_pause,  # This param reruns nothing.
            **CACHES["prices"],
        output:
            DOWNLOADS["prices"],
        threads: EDGAR_CORES
        resources:
            mem_mb=folder.memory,
        localrule: True
        retries: 0
        script:
            "../../../scripts/sources/download_prices.py"

    rule download_factors:
        """Download Ken French's five factors and momentum."""
        params:
            settings=settings("edgar.mirror", "cache_dir"),
            **CACHES["factors"],
        output:
            DOWNLOADS["factors"],
        localrule: True
        script:
            "../../../scripts/sources/download_factors.py"


rule map_filings:
    """Map each report's XBRL facts to Compustat's items by tags.yaml, and class its lines of revenue."""
    input:
        facts=EDGAR_FILES["facts"],
        listed=DOWNLOADS["profiles"] if WHOLE_MARKET else [],
        tags=Path(csci.__file__).with_name("sources").joinpath("edgar", "tags.yaml").as_posix(),
    params:
        settings=settings("source", "sector.words"),
    output:
        accounts=raw("accounts"),
        facts=raw("facts"),
        filers=f"{EDGAR}/filers.parquet",
        years=f"{EDGAR}/years.parquet",
        segments=f"{EDGAR}/segments.parquet",
        **{f"quarter_{table}": raw(f"quarter_{table}") for table in ("accounts", "facts", "segments")},
    threads: EDGAR_CORES
    resources:
        mem_mb=folder.memory,
    script:
        "../../../scripts/sources/map_filings.py"


rule match_prices:
    """Join filers to their tickers and prices, and list those that cannot be scored."""
    input:
        filers=rules.map_filings.output.filers,
        years=rules.map_filings.output.years,
        segments=rules.map_filings.output.segments,
        profiles=EDGAR_FILES["profiles"],
        tables=EDGAR_FILES["filers"],
        prices=EDGAR_FILES["prices"],
    params:
        settings=settings("source", "start", "end", "files"),
        vendor="Yahoo Finance" if SETTINGS.edgar.tickers else "",
    output:
        **{table: raw(table) for table in ("stocks", "links", "delistings", "segments", "unscored")},
    script:
        "../../../scripts/sources/match_prices.py"


rule read_french_factors:
    """Read Ken French's five factors and momentum."""
    input:
        factors=EDGAR_FILES["factors"],
    params:
        settings=settings("source", "files"),
    output:
        raw("factors"),
    script:
        "../../../scripts/sources/read_french_factors.py"
