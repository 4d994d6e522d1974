"""Start each job as a fork of a warm process, since importing pandas takes longer than most jobs do.

A job is still its rule's script, in a process of its own. This only replaces how Snakemake starts it, on
Linux and on one machine. A worker imports what a script imports, forks to run it, and keeps the imports.
"""

import atexit
import gc
import importlib
import os
import pickle
import re
import runpy
import select
import signal
import subprocess
import sys
import tempfile
import threading
import time
import traceback
import warnings
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any

from csci.pipeline.imports import file_of, names_in

ENVIRONMENT = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# glibc would hand each freed column back to the system, and fault the next one in: a sixth of a long job.
ENVIRONMENT |= {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**29)}
ENVIRONMENT |= {"GLIBC_TUNABLES": "glibc.malloc.hugetlb=1"}  # and it takes new memory in large pages
# The job itself, and what it would import only once it reads or writes a table.
EVERY_JOB = ["csci.pipeline.job", "pyarrow.pandas_compat", "pandas.core.arrays.arrow.extension_types"]
# For regressions and figures. They are slow, and come in small steps so that no job waits for them.
AHEAD = [*EVERY_JOB, *(f"scipy.{part}" for part in ("special", "linalg", "sparse", "optimize", "stats"))]
AHEAD += ["statsmodels.regression.linear_model", "matplotlib.figure", "matplotlib.backends.backend_pdf"]
# A command that runs no job here, or has no second core. A wrong guess costs only time.
NO_USE = re.compile(
    r" (-n|--(dry|dag|rulegraph|l[is]|report|mode|profile|executor|sdm)|(-c|--cores)[ =]?1\b)"
)
ENDINGS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


class Workers:
    """As many workers as there have been jobs at one time."""

    def __init__(self) -> None:
        self.idle: LifoQueue[tuple[subprocess.Popen[bytes], float]] = LifoQueue()  # with when each started
        self.libraries: set[str] = set()  # those that the planned jobs use

    def start(self) -> tuple[subprocess.Popen[bytes], float]:
        command, pipe, now = [sys.executable, "-P", "-m", __name__], subprocess.PIPE, time.time()
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=os.environ | ENVIRONMENT), now

    def start_early(self) -> None:
        """Let the first worker import on another processor, while Snakemake starts and plans."""
        unwanted = NO_USE.search(" ".join(sys.argv)) or not self.idle.empty()
        if sys.platform == "linux" and len(os.sched_getaffinity(0)) > 1 and not unwanted:
            with suppress(OSError):
                self.idle.put(self.start())
                atexit.register(self.stop)

    def stop(self) -> None:
        """One that is still importing would hold the run's output open."""
        while not self.idle.empty():
            self.idle.get()[0].kill()

    def take(self, code: Iterable[str]) -> tuple[subprocess.Popen[bytes], float]:
        """A worker that started after the job's code was last edited."""
        with suppress(Empty):
            worker, started = self.idle.get_nowait()
            if worker.poll() is None and all(Path(file).stat().st_ctime < started for file in code):
                return worker, started
            worker.communicate()
        return self.start()

    def run(self, script: Path, snakemake: Any) -> bool:
        """Whether a worker could take the job. One that fails raises an error."""
        try:
            job = pickle.dumps((script, snakemake, Path.cwd(), dict(os.environ), self.libraries))
            worker, started = self.take(f for f in snakemake.params.order["stamps"] if f.endswith(".py"))
        except (pickle.PicklingError, AttributeError, TypeError, OSError):
            return False
        assert worker.stdin and worker.stdout
        status = 1
        with suppress(EOFError, BrokenPipeError):  # The worker was killed.
            worker.stdin.write(job)
            worker.stdin.flush()
            status = pickle.load(worker.stdout)
            self.idle.put((worker, started))
        if status:
            raise subprocess.CalledProcessError(status, script)
        return True


WORKERS = Workers()


def load(module: str) -> None:
    with suppress(Exception):  # The script meets the same fault, and reports it.
        importlib.import_module(module)


def serve(ahead: list[str]) -> None:
    """Run the scripts that arrive on standard input, until the run ends. Import `ahead` while waiting."""
    received: list[int] = []
    # Arrow's allocator has a thread of its own, and makes itself ready for a fork.
    warnings.filterwarnings("ignore", "This process .* is multi-threaded", DeprecationWarning)
    for ending in ENDINGS:  # A worker notes a signal, and ends once its job has.
        signal.signal(ending, lambda number, frame: received.append(number))
    gc.disable()  # Imports make no garbage. A job turns the collector on again.
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        while not received:
            while ahead and not select.select([0], [], [], 0)[0]:
                load(ahead.pop(0))
            script, snakemake, folder, environment, libraries = pickle.load(sys.stdin.buffer)
            os.chdir(folder)
            os.environ.update(environment | ENVIRONMENT)
            ahead = [module for module in ahead if module.partition(".")[0] in libraries]
            ours = sorted(name for name in names_in(script) if file_of(name))
            for module in [*EVERY_JOB, *ours, *snakemake.params.get("modules", [])]:
                load(module)
            pickle.dump(1 if received else run_in_a_fork(script, snakemake, ahead), replies)
    os._exit(0)


def run_in_a_fork(script: Path, snakemake: Any, ahead: list[str]) -> int:
    """A signal ends the job at once. The worker outlasts it, to delete the job's temporary files."""
    with tempfile.TemporaryDirectory(prefix="csci-", ignore_cleanup_errors=True) as scratch:
        if not (child := os.fork()):
            for ending in ENDINGS:
                signal.signal(ending, signal.SIG_DFL)
            tempfile.tempdir = os.environ["TMPDIR"] = scratch
            os._exit(run_script(script, snakemake))
        while not (ended := os.waitpid(child, os.WNOHANG if ahead else 0))[0]:
            load(ahead.pop(0))
        return os.waitstatus_to_exitcode(ended[1])


def run_script(script: Path, snakemake: Any) -> int:
    threading.Thread(target=end_with_the_run, daemon=True).start()
    try:
        runpy.run_path(str(script), {"snakemake": snakemake}, "__main__")
    except SystemExit as ending:
        return int(bool(ending.code))
    except BaseException:
        traceback.print_exc()
        return 1
    finally:
        sys.stdout.flush()
    return 0


def end_with_the_run() -> None:
    """A job must not write on after its run, and the run's lock, are gone. Its input closes then."""
    os.read(0, 1)
    os._exit(1)


if __name__ == "__main__":
    serve(AHEAD)
