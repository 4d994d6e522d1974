"""Time whole runs as a user starts them, and read what each job logged about itself."""

import re
import shutil
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

import psutil

from csci.common import store
from csci.common.locations import PIPELINE


def measure(command: list[str], folder: Path) -> tuple[float, float]:
    """Seconds on the clock, and the most megabytes that all its processes held at once, sampled."""
    started, peak = time.perf_counter(), 0
    with (folder / "output.txt").open("w") as output:
        process = psutil.Popen(
            [sys.executable, "-m", *command], cwd=folder, stdout=output, stderr=subprocess.STDOUT
        )
        while True:
            with suppress(psutil.Error):
                peak = max(
                    peak, sum(each.memory_info().rss for each in [process, *process.children(recursive=True)])
                )
            with suppress(psutil.TimeoutExpired):
                if process.wait(0.5):
                    raise SystemExit(f"{' '.join(command)} failed: see {output.name}")
                return time.perf_counter() - started, peak / 1e6


def runs(folder: Path) -> dict[str, tuple[float, float]]:
    """The benchmark's runs, in a folder that holds `exports`. The last leaves every job's log in place."""

    def snakemake(*targets: str, changes: tuple[str, ...] = (), afresh: bool = False) -> tuple[float, float]:
        for name in ("results", ".snakemake") if afresh else ():
            shutil.rmtree(folder / name, ignore_errors=True)
        settings = ["--config", "source=files", "data_dir=exports", "results_dir=results", *changes]
        return measure(
            ["snakemake", *targets, "-s", str(PIPELINE / "Snakefile"), "--cores", "8", *settings], folder
        )

    (folder / "config.yaml").write_text("")  # the defaults, whatever the checkout's config holds
    (folder / "empty.smk").write_text("")
    found = {
        "From nothing to scores and portfolio returns": snakemake("portfolios", afresh=True),
        "From nothing to everything": snakemake(afresh=True),
        "Nothing to do": snakemake(),
        "An empty Snakefile": measure(["snakemake", "-s", "empty.smk", "--cores", "8"], folder),
        "A changed cost, to the performance table": snakemake(
            "results/tables/performance.tex", changes=("portfolios={cost_bp: 50}",)
        ),
    }
    ticker = store.read(folder / "results/scores.parquet", ["ticker"])["ticker"].iloc[-1]
    return found | {"`csci explain`": measure(["csci", "explain", ticker, "--results", "results"], folder)}


def jobs(folder: Path) -> dict[str, tuple[float, float]]:
    """Each job's processor seconds and peak megabytes, in the order in which they ended.

    On Linux a job's peak starts from that of the Snakemake that started it, which overstates the smallest.
    """
    logs = sorted((folder / "results/logs").glob("*.log"), key=lambda log: log.stat().st_mtime)
    usage = {log.stem: re.search(r"used ([\d.]+) s .* (\d+) MB", log.read_text("utf-8")) for log in logs}
    return {name: (float(found[1]), float(found[2])) for name, found in usage.items() if found}
