import errno
import json
import subprocess
import threading
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from shutil import which

import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources import vintage
from csci.sources.cache import Cache, notice_mixed_dates


def opened(folder, refresh=False):
    return Cache(folder, vintage.choose(folder, refresh))


def reply(text):
    return lambda path: {"characters": path.write_text(text)}


def broken(path):
    path.write_text("half")
    raise ConnectionError


def fetched(folder, text, key="key", refresh=False):
    with opened(folder, refresh) as cache:
        return cache.fetch("piece.txt", key, reply(text)).path.read_text()


def test_a_key_is_downloaded_once(tmp_path):
    assert [fetched(tmp_path, "a"), fetched(tmp_path, "b"), fetched(tmp_path, "c", "other")] == [
        "a",
        "a",
        "c",
    ]


def test_a_failed_download_leaves_the_piece_as_it_was(tmp_path):
    with opened(tmp_path) as cache:
        piece = cache.put("piece.txt", "key", reply("a"))
        files = set(cache.pieces.iterdir())
        with pytest.raises(ConnectionError):
            cache.put("piece.txt", "key", broken)
        assert cache.find("piece.txt", "key") == piece
        assert set(cache.pieces.iterdir()) == files


@pytest.mark.parametrize("pattern", ["*.txt", "*.record"])
@pytest.mark.parametrize("damage", ["", "[]", "{}", None])
def test_damage_is_noticed(tmp_path, pattern, damage):
    fetched(tmp_path, "a")
    [path] = (tmp_path / vintage.FIRST).glob(pattern)
    path.unlink() if damage is None else path.write_text(damage)
    assert fetched(tmp_path, "b") == "b"


def test_a_refresh_counts_only_once_it_is_whole_and_deletes_nothing(tmp_path):
    fetched(tmp_path, "old")
    with pytest.raises(ConnectionError), opened(tmp_path, refresh=True) as cache:
        cache.fetch("piece.txt", "key", reply("new"))
        cache.fetch("piece.txt", "other", broken)
    assert fetched(tmp_path, "unused") == "old"
    assert fetched(tmp_path, "unused", refresh=True) == "new"
    assert fetched(tmp_path, "unused") == "new"
    assert fetched(tmp_path, "newer", refresh=True) == "newer"
    assert sorted(path.read_text() for path in tmp_path.glob("*/*.txt")) == ["new", "newer", "old"]


def test_a_first_download_begun_as_a_refresh_resumes_without_one(tmp_path):
    with pytest.raises(ConnectionError), opened(tmp_path, refresh=True) as cache:
        cache.fetch("piece.txt", "key", reply("a"))
        cache.fetch("piece.txt", "other", broken)
    assert fetched(tmp_path, "unused") == "a"
    assert fetched(tmp_path, "b", refresh=True) == "b"


def test_a_run_planned_before_a_refresh_does_not_undo_it(tmp_path):
    fetched(tmp_path, "old", refresh=True)
    planned = opened(tmp_path)
    fetched(tmp_path, "new", refresh=True)
    with planned as cache:
        assert cache.find("piece.txt", "key").path.read_text() == "old"
    assert fetched(tmp_path, "unused") == "new"


def test_a_second_run_waits_for_the_first_and_uses_its_download(tmp_path, monkeypatch):
    waiting = threading.Event()
    monkeypatch.setattr("csci.sources.cache.log.warning", lambda *_: waiting.set())
    with ThreadPoolExecutor() as pool, opened(tmp_path) as cache:
        second = pool.submit(fetched, tmp_path, "second")
        assert waiting.wait(60)
        cache.fetch("piece.txt", "key", reply("first"))
    assert second.result() == "first"


def test_a_name_cannot_lead_out_of_the_folder(tmp_path):
    with opened(tmp_path) as cache:
        assert cache.fetch("../../a:b?.c*v", "key", reply("a")).path.parent == cache.pieces


@pytest.mark.skipif(not which("git"), reason="needs git")
def test_git_ignores_the_cache_wherever_it_is(tmp_path):
    subprocess.run(["git", "init", "-q", tmp_path], check=True)
    fetched(tmp_path / "licensed" / "wrds", "a")
    (tmp_path / "licensed" / "own.txt").touch()
    status = subprocess.check_output(["git", "status", "--porcelain", "-uall"], cwd=tmp_path, text=True)
    assert status == "?? licensed/own.txt\n"


@pytest.mark.parametrize(("index", "message"), [('{"format": 2}', "newer release"), ("{", "is damaged")])
def test_an_index_that_cannot_be_read_stops_the_run(tmp_path, index, message):
    (tmp_path / "cache.json").write_text(index)
    with pytest.raises(InputError, match=message):
        opened(tmp_path)


def test_a_folder_that_cannot_be_written_is_named(tmp_path):
    def full(path):
        raise OSError(errno.ENOSPC, "No space left on device")

    with pytest.raises(InputError, match=r"No space left.*cache_dir"), opened(tmp_path) as cache:
        cache.fetch("piece.txt", "key", full)
    with pytest.raises(InputError, match="Cannot write to"):
        fetched(tmp_path / "cache.json" / "wrds", "a")


def test_format_1_stays_readable(tmp_path):
    sha256 = "ca978112ca1bbdcafac231b39a23dc4da786eff8147c4e72b9807785afee48bb"
    record = {"format": 1, "key": "key", "file": "a.txt", "sha256": sha256, "downloaded": "2025-01-31"}
    (tmp_path / "2025").mkdir()
    (tmp_path / "cache.json").write_text('{"format": 1, "current": "2025", "unfinished": null}')
    (tmp_path / "2025" / "piece.2c70e12b7a0646f9.record").write_text(json.dumps(record | {"details": {}}))
    (tmp_path / "2025" / "a.txt").write_text("a")
    assert fetched(tmp_path, "unused") == "a"


@pytest.mark.parametrize(("day", "notices"), [("2025-01-08", 0), ("2025-01-09", 1)])
def test_pieces_of_different_dates_are_noticed(tmp_path, day, notices):
    with opened(tmp_path) as cache:
        piece, notes = cache.fetch("piece.txt", "key", reply("a")), Notes()
    notice_mixed_dates([replace(piece, downloaded=when) for when in (day, "2025-01-01")], "WRDS", notes)
    assert len(notes.notices) == notices
