"""What earlier releases stored must still be used."""

import socket
import subprocess
import sys
import tarfile

import pandas as pd


def test_an_old_download_cache_rebuilds_the_same_scores_with_no_network(shared, tmp_path):
    archives = sorted((shared / "releases").glob("*.tar.xz"))
    assert archives
    for archive in archives:
        with tarfile.open(archive) as file:
            file.extractall(tmp_path / archive.name, filter="data")
        study = tmp_path / archive.name / "study"
        before = pd.read_parquet(study / "results/wrds/scores.parquet")
        numbers = pd.read_parquet(study / "results/wrds/numbers.parquet")
        with socket.socket() as closed:  # A login would be refused, and fail the run.
            closed.bind(("127.0.0.1", 0))
            changes = [f"wrds.port={closed.getsockname()[1]}", "specifications.grid=[]"]
            command = ["run", "numbers", "-c1", "--configfile", "wrds.yaml", "--config", *changes]
            done = subprocess.run(
                [sys.executable, "-m", "csci", *command], cwd=study, capture_output=True, text=True
            )
        assert done.returncode == 0 and "Nothing to be done" not in done.stderr, done.stderr
        after = pd.read_parquet(study / "results/wrds/scores.parquet")
        pd.testing.assert_frame_equal(after[before.columns], before, check_categorical=False, rtol=1e-9)

        def keys(table):
            table = table[~table["exhibit"].str.startswith("specification")]
            return set(zip(table["exhibit"], table["row"], table["column"], strict=True))

        assert keys(numbers) <= keys(pd.read_parquet(study / "results/wrds/numbers.parquet"))
