"""Whatever happened before, a run that exits 0 leaves its targets equal to a fresh build.

So is all that `csci status` then calls current, and no edit of the user's is lost.

For a long trial: CSCI_HISTORIES=20 CSCI_ROUNDS=3 pytest tests/workflow/test_any_history.py
"""

import os
import random
import shutil
import signal

import pytest

from tests.workflow.study import Study

# In a round, every kind of event happens once.
HISTORIES, ROUNDS = int(os.environ.get("CSCI_HISTORIES", 1)), int(os.environ.get("CSCI_ROUNDS", 1))
CHOICES = {"score.gamma": [2, 4], "accounts.lag_months": [6, 3], "portfolios.cost_bp": [25, 50]}
TARGETS = {
    "accounts": "raw/accounts.parquet",
    "lag": "stages/lagged.parquet",
    "csci": "stages/csci.parquet",
    "scores": "scores.parquet",
    "portfolios": "portfolio_returns.parquet",
}
RULES = ["read_table_files_accounts", "link_accounts", "compute_ratios", "compute_csci", "collect_scores"]


def targets(study, *names):
    """By their files, since a stage's name would draw its figures too."""
    return [f"{study.settings['results_dir']}/{TARGETS[name]}" for name in names]


def whole(study):
    return targets(study, "scores", "portfolios")


class History:
    """Each method but `state` is something that can happen to a study."""

    def __init__(self, folder, seed):
        self.random, self.study, self.debt = random.Random(seed), Study(folder / "study"), "100"
        self.study.settings |= {key: values[0] for key, values in CHOICES.items()}
        self.edits = []

    def state(self):
        return self.debt, *(self.study.settings[key] for key in CHOICES)

    def change_a_setting(self):
        key = self.random.choice(list(CHOICES))
        self.study.settings[key] = next(v for v in CHOICES[key] if v != self.study.settings[key])

    def change_a_file(self):
        self.debt = {"100": "320", "320": "100"}[self.debt]
        self.study.set_debt(self.debt)

    def change(self):
        self.random.choice([self.change_a_setting, self.change_a_file])()

    def fail(self):
        self.study.set_debt("32O")
        self.study.run(*whole(self.study), status=1)
        self.study.set_debt(self.debt)

    def fill_the_disk(self):
        self.change()
        self.study.run(
            *whole(self.study), status=None, largest_file=self.random.choice([6_000, 12_000, 20_000])
        )

    def kill(self):
        self.change()
        how = self.random.choice([signal.SIGTERM, signal.SIGKILL, signal.SIGINT])
        self.study.kill(
            self.random.choice(RULES), *whole(self.study), how=how, whole_group=self.random.random() < 0.5
        )

    def run_part_of_it(self):
        self.change()
        self.study.run(self.random.choice(targets(self.study, *TARGETS)))

    def leave_out_a_rule(self):
        self.change()
        self.study.run(*whole(self.study), "--omit-from", self.random.choice(RULES[1:]), "--no-hooks")

    def edit_a_result(self):
        self.edits.append(f"My own work, version {len(self.edits)}".encode())
        paths = [self.study.results / file for file in TARGETS.values()]
        spare = [path for path in paths if not path.exists() or path.read_bytes() not in self.edits]
        self.random.choice(spare).write_bytes(self.edits[-1])

    def shuffle_the_times(self):
        for file in sorted(self.study.results.rglob("*.parquet")):
            os.utime(file, (self.random.randrange(10**9),) * 2)

    def delete_a_file(self):
        files = sorted(self.study.results.glob("*/*.parquet")) + sorted(
            self.study.results.glob(".r*/*/*.json")
        )
        if files := [file for file in files if file.read_bytes() not in self.edits]:
            self.random.choice(files).unlink()

    def restore_an_old_result(self):
        path = self.study.results / self.random.choice(list(TARGETS.values()))
        if path.exists():
            old = path.read_bytes()
            self.run_part_of_it()
            path.write_bytes(old)

    def move_the_folder(self):
        moved = self.study.folder.with_name(self.study.folder.name + "+")
        shutil.copytree(self.study.folder, moved, symlinks=True, ignore=shutil.ignore_patterns(".snakemake"))
        shutil.rmtree(self.study.folder)
        self.study.folder, self.study.settings["results_dir"] = moved, "out"

    def spell_the_results_otherwise(self):
        if not (link := self.study.folder / "link").is_symlink():
            link.symlink_to("out")
        self.study.settings["results_dir"] = self.random.choice(["out", "link", str(link.with_name("out"))])


EVENTS = [name for name in vars(History) if name[0] != "_" and name not in ("state", "change")]


@pytest.fixture(scope="module")
def fresh(tmp_path_factory):
    built = {}

    def build(state):
        if state not in built:
            built[state] = study = Study(tmp_path_factory.mktemp("fresh"))
            study.set_debt(state[0])
            study.settings |= dict(zip(CHOICES, state[1:], strict=True))
            study.run(*whole(study))
        return built[state].results

    return build


@pytest.mark.parametrize("seed", range(HISTORIES))
def test_a_run_that_succeeds_equals_a_fresh_build(tmp_path, fresh, seed):
    history, happened = History(tmp_path, seed), []
    history.study.run(*whole(history.study))
    events = [event for _ in range(ROUNDS) for event in history.random.sample(EVENTS, len(EVENTS))]
    for step in range(0, len(events), 3):
        for event in events[step : step + 3]:
            happened.append(event)
            getattr(history, event)()
        target, file = history.random.choice(list(TARGETS.items())[1:])
        history.study.run(*targets(history.study, target))
        happened.append(target)
        current, right = history.study.status()["current"], fresh(history.state())
        assert file in current, happened
        for name in current:
            assert (history.study.results / name).read_bytes() == (right / name).read_bytes(), (
                name,
                happened,
            )
    kept = {file.read_bytes() for file in history.study.results.rglob("*.parquet")}
    assert set(EVENTS) <= set(happened) and kept >= set(history.edits), happened
    assert "Nothing to be done" in history.study.run(*targets(history.study, target)), happened
