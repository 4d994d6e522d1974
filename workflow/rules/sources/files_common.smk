"""Recognise the files in data_dir while the DAG is built, so that a fault stops the run before any job.

The source gives `choice`, which picks each table's sheets, and `RECOGNITION`, the last arguments of `survey`.
"""

from contextlib import suppress

from csci.sources.files.folder import NO_TABLE, as_json, inputs_of, survey

READING = [f"files.{key}" for key in ("encoding", "date_order", "decimal", "time_zone", "max_gigabytes")]


@cache
def data_files():
    """Every sheet in the folder. What each was taken for is logged, and one that was skipped is shown."""
    ours = [Path(path).expanduser() for path in (SETTINGS.cache_dir, SETTINGS.official_lists) if path]
    found = survey(SETTINGS.data_dir, SETTINGS.files, Path(RESULTS), ours, *RECOGNITION)
    listing = Path(log_of("recognise_files"))
    with suppress(OSError):
        listing.parent.mkdir(parents=True, exist_ok=True)
        listing.write_text("\n".join(["In data_dir:", *choice.inventory(found), ""]), "utf-8", "replace")
    if skipped := choice.inventory(found, only_skipped=True):
        first = min(skipped, key=lambda line: line.endswith(NO_TABLE)).strip()
        more = f" (and {len(skipped) - 1} more: see {listing})" if len(skipped) > 1 else ""
        print(f"In data_dir, {first}{more}", file=sys.stderr)
    return found


def chosen_for(table, wildcards):
    try:
        return choice.choose(data_files(), table.format(**wildcards))
    except InputError as error:
        stop(error)


def files_for(table):
    """A table's files. The rerun check compares their content, and not their times."""
    return lambda wildcards: [*map(ancient, inputs_of(chosen_for(table, wildcards)))]


def sheets_for(table):
    """Where a table lies in its files."""
    return lambda wildcards: as_json(chosen_for(table, wildcards), portable=True)


def memory_to_read(wildcards, input, attempt):
    """Reading takes a few times a file's unpacked size, and packing makes a file about four times smaller."""
    plain = all(path.lower().endswith((".csv", ".tsv", ".txt", ".dta", ".sas7bdat")) for path in input.files)
    return memory(5 if plain else 20)(wildcards, input, attempt)
