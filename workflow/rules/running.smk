"""How jobs run: their logs, memory and order, the check of their receipts, and what the user is shown."""

from csci.pipeline import disk
from csci.pipeline.progress import Progress
from csci.pipeline.run import Run

# Megabytes for each megabyte of input, where it is not 4. Asking for too much keeps jobs from running together.
MEMORY = {"compute_returns": 16, "link_accounts": 12, "apply_lag": 6, "compute_ratios": 6}
MEMORY |= {"run_audit": 3, "run_specifications": 3}
# Most jobs wait for these, so they start first, with two threads. The longest of the others start next.
FIRST = ["read_stock_files", "compute_returns", "link_accounts", "apply_lag", "compute_ratios"]
FIRST += ["screen_sectors", "apply_standards", "compute_csci", "collect_scores"]
LONGEST = ["run_audit", "run_specifications", "run_fama_macbeth", "compute_controls"]
ENVIRONMENT = Path(workflow.basedir, "envs", "environment.yaml").as_posix()  # only with --sdm conda
WORKING = [each for each in workflow.rules if each.script]
RUN = Run(RESULTS, scope.pick(SETTINGS, scope.held(SETTINGS)))


def finish():
    """End with the warnings, the time and where the results are."""
    RECIPES.digest.save()
    jobs = [job for job in workflow.dag.jobs if job.rule.script]
    made = {job.rule.name for job in jobs}
    lines = RUN.succeed(RECIPES.inside(file) for job in jobs for file in job.output)
    if SETTINGS.data_dir and SETTINGS.source in ("simulated", "wrds"):
        lines.append(f"Warning: data_dir was not read, since source is {SETTINGS.source}.")
    if "write_report" not in made and Path(REPORT).exists():
        lines.append(f"{REPORT} is from an earlier run. To update it, run with no target.")
    if "write_paper" in made and PDF not in PAPER:
        lines.append(f"For paper.pdf, install TeX Live and run again, or upload {LATEX} to Overleaf.")
    place = f"The report is {REPORT}." if "write_report" in made else f"The results are in {RESULTS}."
    PROGRESS.end([*lines, *MARKS, f"Done in {RUN.elapsed()}. {place}"])


PROGRESS = Progress(finish, lambda error: disk.explain(error, Path.cwd()), workflow.output_settings.verbose)

if LATEST:
    wiring.let_end_float(WORKING, f"{RESULTS}/raw")
RECIPES = wiring.hold_to_receipts(workflow, WORKING, RESULTS, lambda: or_stop(RUN.begin))
for each in WORKING:
    early = each.name in FIRST
    needs = {"memory": memory(MEMORY.get(each.name, 4)), "threads": 1 + early}
    wiring.equip(each, f"{RESULTS}/logs", ENVIRONMENT, **needs, priority=2 * early + (each.name in LONGEST))

if workflow.is_main_process:
    or_stop(disk.require_workspace)
    wiring.start_warm(workflow, RECIPES)
    wiring.fit_the_machine(workflow)
    if not workflow.output_settings.dryrun:
        wiring.filter_screen(PROGRESS)


onsuccess:
    finish()


onerror:
    PROGRESS.end(RUN.failures(PROGRESS.failed) or [f"Stopped after {RUN.elapsed()}. Run again to resume."])
