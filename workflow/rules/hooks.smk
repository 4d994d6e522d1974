"""What happens before and after the jobs."""

from filelock import FileLock, Timeout

# Snakemake's own lock outlives a killed run, and has to be removed by hand. This one ends with its process.
LOCK = FileLock(f"{RESULTS}/.lock")


onstart:
    try:
        LOCK.acquire(timeout=0)
    except Timeout:
        stop(f"Another run is writing to {RESULTS}. Wait for it, or set another results_dir.")
    except OSError as error:
        stop(f"Cannot write to {RESULTS}: {error.strerror}. Set results_dir to a folder of your own.")


onsuccess:
    if Path(REPORT).exists():
        print(f"The report is {REPORT}.", file=sys.stderr)
    if Path(LATEX).exists() and PDF not in PAPER:
        print(f"For paper.pdf, install TeX Live and run again, or upload {LATEX} to Overleaf.", file=sys.stderr)
