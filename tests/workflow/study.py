"""A study of two made-up firms, in a folder of its own, for tests that run the pipeline many times."""

import io
import json
import os
import resource
import shutil
import signal
import subprocess
import sys
import time
from contextlib import redirect_stdout, suppress
from pathlib import Path

import pandas as pd
import yaml

from csci.cli.main import main
from tests.running import ROOT

EXPORTS = Path(__file__).with_name("exports")
BASE = {"source": "files", "start": "2019-01", "end": "2021-12", "ratios.winsorise": "none"}


class Study:
    def __init__(self, folder):
        self.folder, self.settings = folder, dict(BASE, data_dir="data", results_dir="out")
        shutil.copytree(EXPORTS, folder / "data")

    @property
    def results(self):
        return self.folder / self.settings["results_dir"]

    def set_debt(self, text):
        """Give the second firm this debt, in a file that keeps its old time, as a copy from a backup does."""
        path = self.folder / "data/accounts.csv"
        before = path.stat()
        rows = (EXPORTS / path.name).read_text().splitlines(keepends=True)
        path.write_text(
            "".join(r.replace(",1000,100,", f",1000,{text},") if r[5] == "2" else r for r in rows)
        )
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    def start(self, *arguments, largest_file=None, cores="1", snakefile=ROOT / "Snakefile"):
        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (largest_file, largest_file))

        (self.folder / "config.yaml").write_text(yaml.safe_dump(self.settings))
        return subprocess.Popen(
            [sys.executable, "-m", "snakemake", "-s", snakefile, "--cores", cores, *arguments],
            cwd=self.folder,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            start_new_session=True,
            preexec_fn=limit if largest_file else None,
        )

    def run(self, *arguments, status=0, **options):
        process = self.start(*arguments, **options)
        output = process.communicate()[0]
        assert status is None or process.returncode == status, output
        assert "Traceback" not in output
        return output

    def start_until(self, rule, *arguments):
        """Start a run, and return once that rule's job has begun, or the run has ended."""
        (log := self.results / f"logs/{rule}.log").unlink(missing_ok=True)
        process = self.start(*arguments, cores="2")
        while process.poll() is None and not log.exists():
            time.sleep(0.002)
        return process

    def kill(self, rule, *arguments, how=signal.SIGTERM, whole_group=True):
        process = self.start_until(rule, *arguments)
        with suppress(ProcessLookupError):
            (os.killpg if whole_group else os.kill)(process.pid, how)
        process.communicate()

    def status(self):
        with redirect_stdout(io.StringIO()) as output:
            assert main(["status", "--results", str(self.results), "--format", "json"]) == 0
        return json.loads(output.getvalue())

    def set_aside(self):
        """What runs have set aside, by its path inside the results."""
        files = (file for file in self.results.glob("set-aside/*/**/*") if file.is_file())
        return {"/".join(file.relative_to(self.results).parts[2:]): file.read_bytes() for file in files}

    def score(self):
        scores = pd.read_parquet(self.results / "scores.parquet")
        return round(scores.loc[scores["permno"] == 2, "csci"].iloc[-1], 3)
