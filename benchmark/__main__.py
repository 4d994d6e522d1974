import argparse
import os
import platform
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from pathlib import Path
from statistics import median

import psutil
import pyarrow.parquet as pq

from benchmark import exports, peers
from benchmark.pipeline import Measured, Release, export
from csci.common.locations import PIPELINE

WHOLE_RUNS = ["From nothing to scores and portfolios", "From nothing to everything"]


def table(header: str, rows: list[str]) -> None:
    lines = [f"| {header} |", "|---|" + "--:|" * header.count("|"), *(f"| {row} |" for row in rows), ""]
    print(*lines, sep="\n", flush=True)


def seconds(repeats: list[Measured], name: str) -> list[float]:
    return [each[name][0] for each in repeats]


def summary(repeats: list[Measured], name: str) -> str:
    """The median and range of the seconds, and the most megabytes."""
    times, megabytes = seconds(repeats, name), max(each[name][1] for each in repeats)
    return f"{median(times):.1f} | {min(times):.1f}–{max(times):.1f} | {megabytes:,.0f}"


def beside(ours: list[Measured], theirs: list[Measured], name: str) -> str:
    now, then = median(seconds(ours, name)), median(seconds(theirs, name))
    return f"{name} | {now:.1f} | {then:.1f} | {now / then:.2f}"


def main() -> None:
    parser = argparse.ArgumentParser(
        "python -m benchmark", description="Time and memory, as Markdown tables."
    )
    parser.add_argument("--firms", type=int, default=15_000, help="15000 is about the size of CRSP")
    parser.add_argument("--folder", type=Path, default=Path("results/benchmark"), help="to work in")
    parser.add_argument("--repeats", type=int, default=1, help="how many times to make each run")
    parser.add_argument("--beside", metavar="REVISION", help="a release to time too, taking turns")
    either = parser.add_mutually_exclusive_group()
    either.add_argument("--peers", action="store_true", help="time the plain script and tidyfinance too")
    either.add_argument("--market", nargs=3, metavar=("FOLDER", "START", "END"), help="your own exports")
    options = parser.parse_args()

    folder = options.folder.resolve() / ("market" if options.market else str(options.firms))
    ours, earlier = Release(PIPELINE, folder / "ours", folder / "exports"), None
    if options.market:
        data, start, end = options.market
        ours = replace(ours, exports=Path(data).resolve(), months=(f"start={start}", f"end={end}"))
    elif not (ours.exports / "factors.csv.gz").exists():  # the last file written
        with ProcessPoolExecutor(1) as pool:  # so that its memory is freed before anything is measured
            pool.submit(exports.write_exports, ours.exports, options.firms).result()
    if options.beside:
        code = export(options.beside, folder / f"code-{options.beside}")
        earlier = replace(ours, code=code, folder=folder / "earlier")
    for release in filter(None, (ours, earlier)):  # Both start with their bytecode compiled.
        release.snakemake("--config", "simulation={firms: 20}", "specifications={grid: []}", afresh=True)
    runs, jobs, earlier_runs, plain = [], [], [], []
    for _ in range(max(options.repeats, 1)):
        earlier_runs += [earlier.runs()] if earlier else []
        runs.append(ours.runs())
        jobs.append(ours.jobs())
        plain += [dict.fromkeys(WHOLE_RUNS, ours.plain_script())] if options.peers else []

    rows = pq.read_metadata(ours.folder / "results/raw/stocks.parquet").num_rows
    machine = f"{os.cpu_count()} cores, {psutil.virtual_memory().total / 2**30:.0f} GB, {platform.system()}"
    kind = "Your" if options.market else "Simulated"
    print(f"{kind} data: {rows:,} stock-months. {machine}, Python {platform.python_version()}.\n")
    table("Run | Seconds | Range | Peak MB, all processes", [f"{n} | {summary(runs, n)}" for n in runs[0]])
    if earlier:
        table(f"Run | Seconds | {options.beside} | Ratio", [beside(runs, earlier_runs, n) for n in runs[0]])
    table("Job | Processor seconds | Range | Peak MB", [f"`{n}` | {summary(jobs, n)}" for n in jobs[0]])
    if options.peers:
        table("Run | Seconds | Plain script | Ratio", [beside(runs, plain, name) for name in WHOLE_RUNS])
        print(f"The plain script peaks at {plain[0][WHOLE_RUNS[0]][1]:,.0f} MB.\n")
        compared = peers.compare(ours.folder / "results").items()
        table(
            "Equal results | csci, s | tidyfinance, s | Ratio",
            [f"{name} | {a:.2f} | {b:.2f} | {b / a:.1f}" for name, (a, b) in compared],
        )


if __name__ == "__main__":
    main()
