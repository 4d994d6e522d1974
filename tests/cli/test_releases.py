import json
import tarfile

import pytest


def assert_kept(old, new, place):
    """Every old field has its old value. New fields may stand beside them."""
    if isinstance(old, dict):
        for key, value in old.items():
            assert key in new, f"{place}.{key}"
            assert_kept(value, new[key], f"{place}.{key}")
    elif isinstance(old, list):
        assert len(old) == len(new), place
        for n, pair in enumerate(zip(old, new, strict=True)):
            assert_kept(*pair, f"{place}[{n}]")
    else:
        assert new == (pytest.approx(old, rel=1e-12) if isinstance(old, float) else old), place


def test_the_commands_give_the_answers_that_earlier_releases_stored(csci, shared, tmp_path, monkeypatch):
    archives = sorted((shared / "releases").glob("*.tar.xz"))
    assert archives
    for archive in archives:
        with tarfile.open(archive) as packed:
            packed.extractall(tmp_path / archive.name, filter="data")
        monkeypatch.chdir(study := tmp_path / archive.name / "study")
        answers = json.loads((study / "answers.json").read_text())
        assert len(answers) >= 5
        for command, old in answers.items():
            assert_kept(old, csci.json(*command.split(), results=None), command)
        assert "Rulebook: paper" in csci("explain", "AAPL", results="results/edgar").out
        # The last release's raw tables lack the providers' items, and can still be checked.
        answer = csci.json("check", "NVDA", "MO", results="results/edgar")
        assert "An earlier release" in answer["warnings"][0]
        assert [firm["verdict"] for firm in answer["firms"]] == ["compliant", "not compliant"]
