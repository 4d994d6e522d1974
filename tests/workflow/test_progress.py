import logging

import pytest

from csci.pipeline.progress import Progress


def event(name, level=logging.INFO, text="", **fields):
    return logging.makeLogRecord({"event": name, "levelno": level, "msg": text, **fields})


def run(jobs, full=False):
    """Whether Snakemake's own line was let through, for each event of a run."""
    progress = Progress([], lambda text: None, full)
    events = [event("workflow_started"), event("run_info", stats={"total": jobs})]
    for job in range(jobs):
        events += [event("job_info", jobid=job, rule_name=f"rule_{job}"), event("job_finished", job_id=job)]
    shown = [progress.filter(each) for each in [*events, event("", logging.ERROR, "No rule makes x")]]
    progress.end(["Done."])
    return shown


@pytest.mark.parametrize("jobs", [3, 38, 1000])
def test_a_piped_run_is_short_however_many_jobs_it_has(capsys, jobs):
    *quiet, error = run(jobs)
    lines = capsys.readouterr().err.splitlines()
    assert error and not any(quiet)
    assert len(lines) <= 31 and lines[-2:] == [f"[{jobs}/{jobs}] rule_{jobs - 1}", "Done."]


def test_a_terminal_gets_one_line_that_is_drawn_again(capsys, monkeypatch):
    monkeypatch.setattr("sys.stderr.isatty", lambda: True)
    run(3)
    screen = capsys.readouterr().err
    assert "\r2/3 |" in screen and screen.count("\n") == 1


def test_the_full_log_is_one_flag_away():
    assert all(run(3, full=True))
