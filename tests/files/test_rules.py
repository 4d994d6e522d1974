"""The rules, run as a user runs them."""

import os
import shutil
import subprocess
import sys

from csci.common import store
from csci.sources import raw
from tests.running import ROOT, snakemake


def test_a_changed_folder_rebuilds_only_what_depends_on_the_change(data, tmp_path):
    config = {"source": "files", "data_dir": str(data), "results_dir": str(data / "out")}
    paths = {table: data / "out" / "raw" / f"{table}.parquet" for table in raw.TABLES}
    links = (data / "ccmxpf_lnkhist.csv").rename(data / "links {2024}.csv")

    def rebuilt():
        before = {table: path.exists() and path.stat().st_mtime_ns for table, path in paths.items()}
        output = snakemake(tmp_path / "run", *paths.values(), config=config).stdout
        return {table for table, path in paths.items() if path.stat().st_mtime_ns != before[table]}, output

    assert rebuilt()[0] == set(raw.TABLES)
    assert "funda.csv: Compustat annual" in (data / "out/logs/recognise_files.log").read_text("utf-8")

    # One file keeps its size and time but not its content, one goes, and an unrelated one comes.
    status = links.stat()
    links.write_text(links.read_text().replace(",LC,", ",LX,"))
    os.utime(links, ns=(status.st_atime_ns, status.st_mtime_ns))
    (data / "wrds_segmerged.csv").unlink()
    (data / "notes.txt").write_text("To do")
    tables, output = rebuilt()
    assert tables == {"links", "segments"}
    assert "notes.txt: skipped" in output
    assert "LX" in set(store.read(paths["links"])["linktype"])
    assert store.read(paths["segments"]).empty

    # A copy of the study has other paths and times, and the same content.
    data = shutil.copytree(data, tmp_path / "copy", copy_function=shutil.copy)
    config |= {"data_dir": str(data), "results_dir": str(data / "out")}
    paths = {table: data / "out" / "raw" / path.name for table, path in paths.items()}
    assert rebuilt()[0] == {"links"}  # Only a name with a brace is known by its path.


def test_accounts_need_no_stocks_and_stocks_stop_before_any_job(data, tmp_path):
    (data / "stocks.csv").unlink()
    config, before = {"source": "files", "data_dir": str(data)}, sorted(data.iterdir())
    targets = [f"results/files/raw/{table}.parquet" for table in ("accounts", "stocks")]
    assert "read_table_files" in snakemake(tmp_path / "run", "-n", targets[0], config=config).stdout
    failed = snakemake(tmp_path / "run", targets[1], check=False)
    assert failed.returncode and "No file in data_dir holds the stocks" in failed.stdout
    assert "Traceback" not in failed.stdout and "Job stats" not in failed.stdout
    assert sorted(data.iterdir()) == before


def test_text_files_are_recognised_without_the_slow_imports(data, tmp_path):
    program = """
import pathlib, sys
from csci.settings.load import load
from csci.sources.files import choice, folder
assert choice.choose(folder.survey(sys.argv[1], load().files, pathlib.Path(sys.argv[2])), "stocks")
assert not {"pandas", "pyarrow", "numpy"} & set(sys.modules)
"""
    subprocess.run([sys.executable, "-c", program, data, tmp_path / "out"], cwd=ROOT / "scripts", check=True)
