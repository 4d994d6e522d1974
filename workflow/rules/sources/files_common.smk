"""Recognise the files in data_dir while the DAG is built, so that a fault stops the run before any job."""

from contextlib import suppress

from csci.sources.files.choice import choose, inventory
from csci.sources.files.folder import as_json, survey

READING = [f"files.{key}" for key in ("encoding", "date_order", "decimal", "max_gigabytes")]


@cache
def data_files():
    """Every sheet in the folder. What each was taken for is logged, and the skipped ones are shown."""
    ours = [Path(SETTINGS.cache_dir).expanduser()]
    found = survey(SETTINGS.data_dir, SETTINGS.files, Path(RESULTS), ours)
    listing = Path(log_of("recognise_files"))
    with suppress(OSError):
        listing.parent.mkdir(parents=True, exist_ok=True)
        listing.write_text("\n".join(["In data_dir:", *inventory(found), ""]), "utf-8", "replace")
    if skipped := inventory(found, only_skipped=True):
        more = [f"  and {len(skipped) - 5} more: see {listing}"] * (len(skipped) > 5)
        print("In data_dir:", *skipped[:5], *more, sep="\n", file=sys.stderr)
    return found


def chosen_for(table, wildcards):
    try:
        return choose(data_files(), table.format(**wildcards))
    except InputError as error:
        stop(error)


def files_for(table):
    """A table's files. `sheets_for` sees every change, so their times are not compared.

    It also stands for any file with a brace in its name, which Snakemake would take for a wildcard.
    """

    def files(wildcards):
        paths = {entry.sheet.part.path for entry in chosen_for(table, wildcards)}
        return [ancient(path) for path in sorted(paths) if "{" not in path]

    return files


def sheets_for(table):
    """Where a table lies in its files, with a stamp of each."""
    return lambda wildcards: as_json(chosen_for(table, wildcards))


def memory_to_read(wildcards, input, attempt):
    """Reading takes a few times a file's unpacked size, and packing makes a file about four times smaller."""
    plain = all(path.lower().endswith((".csv", ".tsv", ".txt", ".dta", ".sas7bdat")) for path in input.files)
    return memory(5 if plain else 20)(wildcards, input, attempt)
