"""Start each job as a fork of a warm process, since importing pandas takes longer than most jobs do.

A job is still its rule's script, in a process of its own. This only replaces how Snakemake starts it, on
Linux and on one machine. A worker imports what a script imports, forks to run it, and keeps the imports.
"""

import gc
import importlib
import os
import pickle
import runpy
import signal
import subprocess
import sys
import tempfile
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any

from csci.common.locations import PACKAGE
from csci.pipeline.imports import imported_by

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")
# glibc would hand each freed column back to the system, and fault the next one in: a sixth of a long job.
REUSE_MEMORY = {"MALLOC_MMAP_THRESHOLD_": str(2**25), "MALLOC_TRIM_THRESHOLD_": str(2**29)}
ENDINGS = [each for each in signal.Signals if each.name in ("SIGINT", "SIGTERM", "SIGHUP")]


class Workers:
    """As many workers as there have been jobs at one time."""

    def __init__(self) -> None:
        self.idle: LifoQueue[subprocess.Popen[bytes]] = LifoQueue()

    def take(self) -> subprocess.Popen[bytes]:
        with suppress(Empty):
            return self.idle.get_nowait()
        command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
        return subprocess.Popen(command, stdin=pipe, stdout=pipe, env=REUSE_MEMORY | os.environ | ONE_THREAD)

    def run(self, script: Path, snakemake: Any) -> bool:
        """Whether a worker could take the job. One that fails raises an error."""
        try:
            job, worker = pickle.dumps((script, snakemake)), self.take()
        except (pickle.PicklingError, AttributeError, TypeError, OSError):
            return False
        assert worker.stdin and worker.stdout
        status = 1
        with suppress(EOFError, BrokenPipeError):  # The worker was killed.
            worker.stdin.write(job)
            worker.stdin.flush()
            status = pickle.load(worker.stdout)
            self.idle.put(worker)
        if status:
            raise subprocess.CalledProcessError(status, script)
        return True


def serve() -> None:
    """Run the scripts that arrive on standard input, until the run that sends them ends."""
    received: list[int] = []
    for ending in ENDINGS:  # A worker notes a signal, and ends once its job has.
        signal.signal(ending, lambda number, frame: received.append(number))
    gc.disable()  # Imports make no garbage. A job turns the collector on again.
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        while not received:
            script, snakemake = pickle.load(sys.stdin.buffer)
            for file in sorted(imported_by(script), key=lambda file: file.stem != "job"):
                with suppress(Exception):  # The script meets the same fault, and reports it.
                    parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
                    importlib.import_module(".".join(parts).removesuffix(".__init__"))
            pickle.dump(1 if received else run_in_a_fork(script, snakemake), replies)
    os._exit(0)


def run_in_a_fork(script: Path, snakemake: Any) -> int:
    """A signal ends the job at once. The worker outlasts it, to delete the job's temporary files."""
    with tempfile.TemporaryDirectory(prefix="csci-", ignore_cleanup_errors=True) as scratch:
        if not (child := os.fork()):
            for ending in ENDINGS:
                signal.signal(ending, signal.SIG_DFL)
            tempfile.tempdir = os.environ["TMPDIR"] = scratch
            os._exit(run_script(script, snakemake))
        return os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])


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
    serve()
