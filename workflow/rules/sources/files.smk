"""Raw tables from a folder of exports. Each job depends on its own files alone."""

from csci.sources.files import choice

RECOGNITION = []
BY_CUSIP = SETTINGS.link.by == "cusip"


include: "files_common.smk"


rule read_stock_files:
    """CRSP's monthly stocks, with their names and delistings, in either format."""
    input:
        files=files_for("stocks"),
    params:
        sheets=sheets_for("stocks"),
        settings=settings(*READING, "files.returns"),
    output:
        stocks=raw("stocks"),
        delistings=raw("delistings"),
    resources:
        mem_mb=memory_to_read,
    script:
        "../../../scripts/sources/read_stock_files.py"


rule read_table_files:
    """The links, the accounts, the segments or the factors."""
    input:
        files=files_for("{table}"),
    params:
        sheets=sheets_for("{table}"),
        settings=settings(*READING, "files.wait_for_filed"),
    output:
        raw("{table}"),
    wildcard_constraints:
        table="accounts|segments|factors" if BY_CUSIP else "links|accounts|segments|factors",
    resources:
        mem_mb=memory_to_read,
    script:
        "../../../scripts/sources/read_table_files.py"


if BY_CUSIP:

    rule link_by_cusip:
        """Links from the CUSIPs of the stocks and the accounts, in place of CCM's table."""
        input:
            files=files_for("cusips"),
            stocks=raw("stocks"),
        params:
            sheets=sheets_for("cusips"),
            settings=settings(*READING, "link.by"),
        output:
            raw("links"),
        resources:
            mem_mb=memory_to_read,
        script:
            "../../../scripts/sources/link_by_cusip.py"
