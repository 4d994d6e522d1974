"""CRSP, Compustat and the factors, from the WRDS server. The SQL is in scripts/csci/sources/wrds/sql."""

from csci.sources import vintage

WRDS_SQL = sorted(path.as_posix() for path in Path(csci.__file__).parent.glob("sources/wrds/sql/*.sql"))
SAMPLE_YEARS = int(SETTINGS.end[:4]) - int(SETTINGS.start[:4])
try:
    WRDS_VINTAGE = vintage.choose(Path(SETTINGS.cache_dir, "wrds"), SETTINGS.refresh)
except InputError as error:
    stop(error)


rule download_wrds:
    """Download what the cache lacks. This is the run's only login, made from the submitting host."""
    input:
        sql=WRDS_SQL,
    params:
        settings=settings("start", "end", "cache_dir", "wrds.crsp", "wrds.product", "link.by"),
        vintage=WRDS_VINTAGE,
        login=SETTINGS.wrds,  # Snakemake compares only plain values, so another login reruns nothing.
    output:
        # Only a list. The pieces lie under cache_dir, where no rerun or failure can delete them.
        temp(f"{RESULTS}/raw/wrds_pieces.parquet"),
    localrule: True
    retries: 0  # Repeating a refused login can lock the account.
    script:
        "../../../scripts/sources/download_wrds.py"


rule read_wrds:
    """Turn the downloaded pieces into the raw tables."""
    input:
        pieces=rules.download_wrds.output[0],
    params:
        settings=settings("source", "start", "end", "cache_dir", "wrds.crsp", "link.by"),
        vintage=WRDS_VINTAGE,
    output:
        **{table: raw(table) for table in RAW_TABLES},
    resources:
        mem_mb=lambda wildcards, attempt: attempt * (600 + 30 * SAMPLE_YEARS),  # 100,000 stock rows a year
    script:
        "../../../scripts/sources/read_wrds.py"
