"""How jobs run: their logs, memory and order, the check of their receipts, and what the user is shown."""

from csci.pipeline import previous
from csci.pipeline.run import Run

# Megabytes for each megabyte of input, where it is not 4. Asking for too much keeps jobs from running together.
MEMORY = {"compute_returns": 16, "link_accounts": 12, "apply_lag": 6, "compute_ratios": 6}
MEMORY |= {"run_audit": 3, "run_specifications": 3}
# Most jobs wait for these, so they start first, with two threads. The longest of the others start next.
FIRST = ["read_stock_files", "compute_returns", "link_accounts", "apply_lag", "compute_ratios"]
FIRST += ["screen_sectors", "apply_standards", "compute_csci", "collect_scores"]
LONGEST = ["run_audit", "run_specifications", "run_fama_macbeth", "compute_controls", "foresee_breaches"]


def needs(script):
    early = script in FIRST
    return wiring.Needs(memory(MEMORY.get(script, 4)), threads=1 + early, priority=2 * early + (script in LONGEST))


def remarks(asked):
    """What a run says as it ends, given the results that it was asked for."""
    lines = []
    if SETTINGS.data_dir and SETTINGS.source in ("simulated", "wrds"):
        lines.append(f"Warning: data_dir was not read, since source is {SETTINGS.source}.")
    if "latex" in asked and PDF not in PAPER:
        lines.append(f"For paper.pdf, install TeX Live and run again, or upload {LATEX} to Overleaf.")
    if previous.settle(Path(RESULTS)):
        from csci.sharing.changes import since_last_run

        lines += since_last_run(Path(RESULTS))
    return [*lines, *MARKS]


with wiring.refusing():
    wiring.attach(workflow, Run(SETTINGS, REQUEST, remarks), needs, LATEST)
