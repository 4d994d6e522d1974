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
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from queue import Empty, LifoQueue
from typing import Any

from csci.common.locations import PACKAGE
from csci.pipeline.imports import imported_by

ONE_THREAD = dict.fromkeys(["OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"], "1")


class Workers:
    """As many workers as there have been jobs at one time."""

    def __init__(self) -> None:
        self.idle: LifoQueue[subprocess.Popen[bytes]] = LifoQueue()

    def run(self, script: Path, snakemake: Any) -> None:
        try:
            worker = self.idle.get_nowait()
        except Empty:
            command, pipe = [sys.executable, "-P", "-m", __name__], subprocess.PIPE
            worker = subprocess.Popen(command, stdin=pipe, stdout=pipe, env=os.environ | ONE_THREAD)
        assert worker.stdin and worker.stdout
        status = 1
        with suppress(EOFError, BrokenPipeError):  # The worker was killed.
            pickle.dump((script, snakemake), worker.stdin)
            worker.stdin.flush()
            status = pickle.load(worker.stdout)
            self.idle.put(worker)
        if status:
            raise subprocess.CalledProcessError(status, script)


def serve() -> None:
    """Run the scripts that arrive on standard input, until the run that sends them ends."""
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    gc.disable()  # Imports make no garbage. A job turns the collector on again.
    replies = os.fdopen(os.dup(1), "wb", buffering=0)
    os.dup2(2, 1)
    with suppress(EOFError, BrokenPipeError):
        while True:
            script, snakemake = pickle.load(sys.stdin.buffer)
            for file in sorted(imported_by(script), key=lambda file: file.stem != "job"):
                with suppress(Exception):  # The script meets the same fault, and reports it.
                    parts = file.relative_to(PACKAGE.parent).with_suffix("").parts
                    importlib.import_module(".".join(parts).removesuffix(".__init__"))
            if not (child := os.fork()):
                os._exit(run_script(script, snakemake))
            pickle.dump(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), replies)
    os._exit(0)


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
