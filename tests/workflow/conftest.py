import shutil

import pytest

from csci.pipeline import imports, status
from tests.workflow.study import Study


@pytest.fixture(scope="session")
def scored(tmp_path_factory):
    study = Study(tmp_path_factory.mktemp("scored"))
    study.run("scores")
    assert study.score() == 0.707 and status.warning(study.results) is None
    return study


@pytest.fixture
def study(scored, tmp_path):
    study = Study(tmp_path)
    shutil.copytree(scored.folder, tmp_path, dirs_exist_ok=True)
    return study


@pytest.fixture
def upgrade(tmp_path, monkeypatch):
    """Make a library's version another one, for this process and those that it starts."""

    def pretend(library):
        (folder := tmp_path / "site" / f"{library}-99.dist-info").mkdir(parents=True)
        (folder / "METADATA").write_text(f"Name: {library}\nVersion: 99\n")
        monkeypatch.setenv("PYTHONPATH", str(folder.parent))
        monkeypatch.syspath_prepend(folder.parent)
        imports.version_of.cache_clear()

    yield pretend
    imports.version_of.cache_clear()
