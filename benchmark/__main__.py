import argparse
import os
import platform
import time
import zipfile
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from statistics import median

import psutil
import pyarrow.parquet as pq

from benchmark import exports, peers, pipeline
from csci.common.notes import Notes
from csci.sources.edgar.accounts import read_filings


def table(header: str, rows: list[str]) -> None:
    print(
        f"| {header} |",
        "|---|" + "--:|" * header.count("|"),
        *(f"| {row} |" for row in rows),
        "",
        sep="\n",
        flush=True,
    )


def summary(repeats: list[dict[str, tuple[float, float]]], name: str) -> str:
    """The median and range of the seconds, and the most megabytes."""
    seconds, megabytes = zip(*(each[name] for each in repeats), strict=True)
    return f"{median(seconds):.1f} | {min(seconds):.1f}–{max(seconds):.1f} | {max(megabytes):,.0f}"


def main() -> None:
    parser = argparse.ArgumentParser(
        prog="python -m benchmark", description="Time and peak memory, as Markdown tables."
    )
    parser.add_argument("--firms", type=int, default=15_000, help="15000 is about the size of CRSP")
    parser.add_argument(
        "--folder", type=Path, default=Path("results/benchmark"), help="for its data and results"
    )
    parser.add_argument("--repeats", type=int, default=1, help="how many times to make each run")
    parser.add_argument("--filings", type=Path, help="a companyfacts.zip, to time the SEC reader too")
    options = parser.parse_args()

    folder = options.folder.resolve() / str(options.firms)
    if not (folder / "exports/factors.csv.gz").exists():  # the last file written
        with ProcessPoolExecutor(1) as pool:  # so that its memory is freed before anything is measured
            pool.submit(exports.write_exports, folder / "exports", options.firms).result()
    runs, jobs = [], []
    for _ in range(max(options.repeats, 1)):
        runs.append(pipeline.runs(folder))
        jobs.append(pipeline.jobs(folder))

    rows = pq.read_metadata(folder / "results/raw/stocks.parquet").num_rows
    machine = f"{os.cpu_count()} cores, {psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}"
    print(f"Simulated data: {rows:,} stock-months. {machine}, Python {platform.python_version()}.\n")
    table(
        "Run | Seconds | Range | Peak MB, all processes",
        [f"{name} | {summary(runs, name)}" for name in runs[0]],
    )
    table(
        "Job | Processor seconds | Range | Peak MB",
        [f"`{name}` | {summary(jobs, name)}" for name in jobs[0]],
    )
    compared = peers.compare(folder / "results").items()
    table(
        "Equal results | csci, s | tidyfinance, s | Ratio",
        [f"{name} | {a:.2f} | {b:.2f} | {b / a:.1f}" for name, (a, b) in compared],
    )
    if options.filings:
        started = time.perf_counter()
        read_filings([options.filings], Notes())
        seconds = time.perf_counter() - started
        with zipfile.ZipFile(options.filings) as archive:
            print(f"The SEC reader: {len(archive.namelist()) / seconds:.0f} filers a second.")


if __name__ == "__main__":
    main()
