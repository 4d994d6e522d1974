"""Time whole runs as a user starts them, and read what each job logged about itself."""

import os
import re
import shutil
import subprocess
import sys
import tarfile
import time
from contextlib import suppress
from dataclasses import dataclass
from io import BytesIO
from pathlib import Path

import psutil

from benchmark import peers
from csci.common import store
from csci.common.locations import PIPELINE

Measured = dict[str, tuple[float, float]]  # seconds and megabytes, by name


def export(revision: str, folder: Path) -> Path:
    """The project as it was at a git revision."""
    archive = subprocess.check_output(["git", "-C", PIPELINE, "archive", revision])
    with tarfile.open(fileobj=BytesIO(archive)) as file:
        file.extractall(folder, filter="data")
    return folder


def measure(command: list[str], folder: Path, code: Path = PIPELINE) -> tuple[float, float]:
    """Seconds on the clock, and the most megabytes that all its processes held at once, sampled."""
    paths = filter(None, [str(code / "scripts"), str(code), os.environ.get("PYTHONPATH")])
    environment = os.environ | {"PYTHONPATH": os.pathsep.join(paths)}
    environment.pop("PYTHONDONTWRITEBYTECODE", None)
    started, peak = time.perf_counter(), 0
    with (folder / "output.txt").open("w") as output:
        options = {"cwd": folder, "env": environment, "stdout": output, "stderr": output}
        process = psutil.Popen([sys.executable, "-m", *command], **options)
        while True:
            with suppress(psutil.Error):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_info().rss for each in family))
            with suppress(psutil.TimeoutExpired):
                if process.wait(0.5):
                    raise SystemExit(f"{' '.join(command)} failed: see {output.name}")
                return time.perf_counter() - started, peak / 1e6


@dataclass(frozen=True)
class Release:
    code: Path  # the folder with its Snakefile
    folder: Path  # where it runs
    exports: Path
    months: tuple[str, ...] = ()  # such as start=2021-02

    @property
    def files(self) -> tuple[str, ...]:
        return "--config", "source=files", f"data_dir={self.exports}", *self.months

    def snakemake(self, *arguments: str, afresh: bool = False) -> tuple[float, float]:
        self.folder.mkdir(parents=True, exist_ok=True)
        (self.folder / "config.yaml").write_text("results_dir: results")  # else the defaults
        for name in ("results", ".snakemake") if afresh else ():
            shutil.rmtree(self.folder / name, ignore_errors=True)
        command = ["snakemake", "-s", str(self.code / "Snakefile"), "--cores", "8", *arguments]
        return measure(command, self.folder, self.code)

    def runs(self) -> Measured:
        """The last leaves every job's log in place."""
        files = self.files
        cost = "results/tables/performance.tex", *files, "portfolios={cost_bp: 50}"
        gamma = "results/tables/mapping.tex", *files, "score={gamma: 3}"
        found = {
            "The default run": self.snakemake(afresh=True),
            "From nothing to scores and portfolios": self.snakemake(
                "scores", "portfolios", *files, afresh=True
            ),
            "From nothing to everything": self.snakemake(*files, afresh=True),
            "Nothing to do": self.snakemake(*files),
            "A changed cost, to the performance table": self.snakemake(*cost),
            "A changed γ, to the table of thresholds": self.snakemake(*gamma),
        }
        ticker = store.read(self.folder / "results/scores.parquet", ["ticker"])["ticker"].iloc[-1]
        explain = ["csci", "explain", ticker, "--results", "results"]
        return found | {"`csci explain`": measure(explain, self.folder, self.code)}

    def plain_script(self) -> tuple[float, float]:
        """Time the yardstick on the same exports, and hold its results against this release's."""
        used = measure(["benchmark.plain_script", str(self.exports), "."], self.folder, self.code)
        self.snakemake("scores", "portfolios", *self.files)  # The last run had another γ.
        peers.require_equal(self.folder / "results", self.folder)
        return used

    def jobs(self) -> Measured:
        """Each job's processor seconds and peak megabytes, in the order in which they ended."""
        logs = sorted((self.folder / "results/logs").glob("*.log"), key=lambda log: log.stat().st_mtime)
        usage = {log.stem: re.search(r"used ([\d.]+) s .* (\d+) MB", log.read_text("utf-8")) for log in logs}
        return {name: (float(found[1]), float(found[2])) for name, found in usage.items() if found}
