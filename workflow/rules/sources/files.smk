"""Raw tables from a folder of exports. Each job depends on its own files alone."""


include: "files_common.smk"


rule read_stock_files:
    """CRSP's monthly stocks, with their names and delistings, in either format."""
    input:
        files=files_for("stocks"),
        code=code("read_stock_files"),
    output:
        stocks=raw("stocks"),
        delistings=raw("delistings"),
    log:
        log_of("read_stock_files"),
    params:
        sheets=sheets_for("stocks"),
        settings=settings(*READING, "files.returns"),
    priority: 2  # The longest jobs, and those that most others wait for, start first.
    threads: 1
    resources:
        mem_mb=memory_to_read,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/read_stock_files.py"


rule read_table_files:
    """The links, the accounts, the segments or the factors."""
    input:
        files=files_for("{table}"),
        code=code("read_table_files"),
    output:
        raw("{table}"),
    log:
        log_of("read_table_files_{table}"),
    wildcard_constraints:
        table="links|accounts|segments|factors",
    params:
        sheets=sheets_for("{table}"),
        settings=settings(*READING),
    threads: 1
    resources:
        mem_mb=memory_to_read,
    conda:
        ENVIRONMENT
    script:
        "../../../scripts/read_table_files.py"
