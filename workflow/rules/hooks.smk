"""What happens before and after the jobs."""

import os
import time

import psutil
from filelock import FileLock, Timeout

# Snakemake's own lock outlives a killed run, and has to be removed by hand. This one ends with its process.
LOCK = FileLock(f"{RESULTS}/.lock")
STARTED = time.time()

# On one machine, run no more jobs than it has processors and memory for, unless --resources says otherwise.
if workflow.is_main_process and workflow.local_exec:
    LIMITS = {"processors": os.cpu_count() or 1, "mem_mb": int(0.9 * psutil.virtual_memory().total / 1e6)}
    for resource, limit in LIMITS.items():
        if resource.removesuffix("_mb") not in workflow.global_resources:
            workflow.register_resource(resource, limit)


onstart:
    try:
        LOCK.acquire(timeout=0)
        BUILT_FROM.write_text(Path(origin()).read_text())
        if not (ignored := Path(RESULTS, ".gitignore")).exists():
            ignored.write_text("# Firm-level data, which can be licensed\n/raw/\n/stages/\n/scores.parquet\n")
    except Timeout:
        stop(f"Another run is writing to {RESULTS}. Wait for it, or set another results_dir.")
    except OSError as error:
        stop(f"Cannot write to {RESULTS}: {error.strerror}. Set results_dir to a folder of your own.")


onsuccess:
    current = {job.rule.name for job in workflow.dag.jobs}
    if SETTINGS.data_dir and SETTINGS.source in ("simulated", "wrds"):
        print(f"data_dir was not read: source is {SETTINGS.source}, not files or edgar.", file=sys.stderr)
    if "write_report" in current:
        print(f"The report is {REPORT}.", file=sys.stderr)
    elif Path(REPORT).exists():
        print(f"{REPORT} is from an earlier run. To update it, run with no target.", file=sys.stderr)
    if "write_paper" in current and PDF not in PAPER:
        print(f"For paper.pdf, install TeX Live and run again, or upload {LATEX} to Overleaf.", file=sys.stderr)


onerror:
    # Repeat each failed job's own message, so that it is the last thing on the screen.
    for path in sorted(Path(RESULTS, "logs").glob("*.log")):
        if path.stat().st_mtime >= STARTED and " ERROR " in (text := path.read_text("utf-8", "replace")):
            print(f"\n{text.rpartition(' ERROR ')[2]}The log is {path}.\n", file=sys.stderr)
