"""Logins, licences, lost connections and bad replies."""

import logging
import socket
import struct
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path

import pytest

from csci.common.errors import InputError
from csci.settings.load import load
from csci.sources.wrds import client
from tests.wrds_source.pulling import assert_same, config, pieces_held, pull
from tests.wrds_source.server import HOST, PASSWORD, ROLE, USER

SEGMENTS = "comp_segments_hist_daily"


def refusal(server, **changes):
    with pytest.raises(InputError) as caught:
        pull(server.port, **changes)
    return str(caught.value)


def test_a_wrong_password_is_tried_once_and_never_shown(server, monkeypatch, caplog):
    caplog.set_level(logging.DEBUG)
    monkeypatch.setenv("PGPASSWORD", "not-the-password")
    message = refusal(server)
    assert "password authentication failed" in message
    assert "not tried again" in message
    assert "not-the-password" not in message + caplog.text
    assert server.logins() == 1


def fatal(text):
    fields = f"SFATAL\0C28000\0M{text}\0\0".encode()
    return b"E" + struct.pack("!I", len(fields) + 4) + fields


@pytest.mark.parametrize("has_logged_in", [False, True])
@pytest.mark.parametrize(
    ("reply", "words"),
    [
        (b"", "cut off.*not tried again"),
        (fatal("PAM authentication failed"), r"Duo.*\(write reader\).*password"),
    ],
)
def test_a_login_that_is_dropped_or_fails_pam_is_made_once(server, reply, words, has_logged_in):
    passwords = []

    def serve(listener):
        """Ask for the password, give the reply, and hang up."""
        with suppress(OSError):
            while True:
                with listener.accept()[0] as line:
                    line.recv(999)
                    line.sendall(b"R" + struct.pack("!II", 8, 3))
                    passwords.append(line.recv(999))
                    line.sendall(reply)

    with socket.create_server((HOST, 0)) as listener:
        threading.Thread(target=serve, args=[listener], daemon=True).start()
        line = client.Client(load(config(listener.getsockname()[1], wrds={"username": "Reader"})).wrds)
        line.has_logged_in = has_logged_in
        with pytest.raises(InputError, match=words):
            line.ask("SELECT 1")
    assert len(passwords) == 1


def test_the_line_that_a_missing_password_suggests_works(server, monkeypatch):
    monkeypatch.delenv("PGPASSWORD")
    line = f"{HOST}:{server.port}:wrds:{USER}:"
    assert f"{line}YOUR_PASSWORD" in refusal(server)
    Path("pgpass").write_text(line + PASSWORD.replace(":", r"\:") + "\n")
    Path("pgpass").chmod(0o600)
    assert len(pull(server.port)[0]["stocks"])


def test_a_user_name_is_needed_and_reaches_the_server_whole(server):
    assert "wrds.username is not set" in refusal(server, wrds={"username": None})
    assert 'failed for user "a@b:c/d"' in refusal(server, wrds={"username": "a@b:c/d"})


def test_a_server_that_cannot_be_reached_stops_the_run_at_once(server, caplog):
    assert "wrds.sslmode" in refusal(server, wrds={"sslmode": "require"})
    server.kill()
    assert "Connection refused" in refusal(server)
    assert "Trying again" not in caplog.text


def test_the_preflight_lists_all_that_is_wrong_before_any_download(server):
    server.sql(
        f"REVOKE SELECT ON crsp.ccmxpf_lnkhist FROM {ROLE}",
        "DROP TABLE crsp.stkdelists",
        "ALTER TABLE comp.funda DROP idit, DROP popsrc",
        "DELETE FROM crsp.stksecurityinfohist",
        "DELETE FROM crsp.msf_v2 WHERE mthcaldt > '2022-10-31'",
        "UPDATE ff.fivefactors_monthly SET umd = NULL WHERE date > '2022-11-01'",
    )
    problems = refusal(server).splitlines()[1:]
    expected = [
        "crsp.msf_v2 ends in 2022-10, but `end` is 2022-12. Set end=2022-10.",
        "crsp.stksecurityinfohist has no rows",
        "crsp.stkdelists does not exist",
        "It needs a licence for CRSP/Compustat Merged (CCM), which is separate",
        "comp.funda has no column idit, popsrc",
        "ff.fivefactors_monthly ends in 2022-11",
    ]
    for problem, part in zip(problems, expected, strict=True):
        assert part in problem
    assert pieces_held() == {}
    assert server.logins() == 1


def test_a_cached_legacy_table_is_not_taken_to_reach_a_later_end(server):
    pull(server.port, start="2024-01", end="2024-12", wrds={"crsp": "legacy"})
    message = refusal(server, start="2024-01", end="2025-03", wrds={"crsp": "legacy"})
    assert "crsp.msf ends in 2024-12" in message
    assert "wrds.crsp to ciz" in message


def test_accounts_that_end_early_are_noticed_or_refused(server):
    server.sql("DELETE FROM comp.funda WHERE datadate > '2021-12-31'")
    assert "The accounts from WRDS end in 2021-12" in " ".join(pull(server.port)[1].notices)
    assert "comp.funda ends in 2021-12, but `end` is 2023-01" in refusal(server, end="2023-01")


@pytest.mark.parametrize(
    "loss", [f"REVOKE USAGE ON SCHEMA {SEGMENTS} FROM {ROLE}", f"DROP SCHEMA {SEGMENTS} CASCADE"]
)
def test_without_segments_the_run_goes_on_with_a_notice_and_works_offline(server, loss):
    server.sql(loss)
    for _ in range(2):
        tables, notes = pull(server.port)
        [notice] = notes.notices
        assert "No segment data was used" in notice
        assert "Compustat Historical Segments" in notice
        assert tables["segments"].empty
        assert len(tables["accounts"])
    assert server.logins() == 1


def test_a_new_segment_licence_is_used_at_the_next_login(server):
    server.sql(f"REVOKE USAGE ON SCHEMA {SEGMENTS} FROM {ROLE}")
    pull(server.port)
    server.sql(f"GRANT USAGE ON SCHEMA {SEGMENTS} TO {ROLE}")
    tables, notes = pull(server.port, end="2023-01")
    assert tables["segments"]["datadate"].min().year == 2017
    assert notes.notices == []


def test_a_refused_copy_falls_back_to_the_same_tables(server, caplog):
    expected, copied = pull(server.port, cache_dir="other")
    server.trap("crsp.msf_v2", "COPY%", "RAISE insufficient_privilege")
    tables, notes = pull(server.port)
    assert_same(tables, expected)
    assert [entry["sha256"] for entry in notes.inputs] == [entry["sha256"] for entry in copied.inputs]
    assert caplog.text.count("refused COPY") == 1
    assert server.logins() == 2  # one for each pull


def test_the_fallback_survives_a_dropped_connection(server):
    server.sql("CREATE SEQUENCE tries", f"GRANT USAGE ON tries TO {ROLE}")
    server.trap(
        "crsp.msf_v2",
        "%2015-01-01%",
        """IF current_query() LIKE 'COPY%' THEN RAISE insufficient_privilege;
        ELSIF nextval('tries') = 1 THEN PERFORM pg_terminate_backend(pg_backend_pid()); END IF""",
    )
    assert pull(server.port)[0]["stocks"]["month"].min().year == 2015
    assert server.logins() == 2


def test_a_refused_query_names_its_table_and_year(server):
    server.trap("comp.funda", "%2019-01-01%", "RAISE 'out of disk'")
    assert "refused the query on comp.funda for 2019: out of disk" in refusal(server)


def test_an_empty_reply_is_an_error_and_is_not_cached(server):
    server.trap("crsp.msf_v2", "%2018-01-01%", "RETURN false")
    assert "no rows of crsp.msf_v2 for 2018" in refusal(server)
    server.sql("ALTER TABLE crsp.msf_v2 DISABLE ROW LEVEL SECURITY")
    assert 2018 in set(pull(server.port)[0]["stocks"]["month"].dt.year)


def test_years_before_a_table_begins_may_be_empty_and_so_may_delistings(server):
    server.sql("DELETE FROM crsp.msf WHERE date < '2017-01-01'", "DELETE FROM crsp.msedelist")
    tables, notes = pull(server.port, wrds={"crsp": "legacy"})
    assert tables["stocks"]["month"].min().year == 2017
    assert "WRDS sent no delistings" in " ".join(notes.notices)


def test_text_in_a_number_column_is_refused(server):
    server.sql("ALTER TABLE comp.funda ALTER sale TYPE text", "UPDATE comp.funda SET sale = 'n/a'")
    assert "comp.funda for 2017 has a value of the wrong type" in refusal(server)


def test_a_server_killed_mid_pull_is_retried_until_it_is_back(server, monkeypatch):
    expected, _ = pull(server.port, cache_dir="other")
    server.stall("crsp.msf_v2", 2018)
    dead = threading.Event()

    def back_after_two_tries(state):
        dead.wait()
        if state.attempt_number == 2:
            server.start()
        return 0

    monkeypatch.setattr(client, "BACK_OFF", back_after_two_tries)
    with ThreadPoolExecutor() as pool:
        pulled = pool.submit(pull, server.port)
        server.wait_for_stall()
        server.kill()
        dead.set()
        assert_same(pulled.result()[0], expected)
    assert server.logins() == 3  # the first pull, then before and after the kill


def test_a_server_that_stays_dead_ends_the_run_which_then_resumes(server, caplog, monkeypatch):
    server.stall("crsp.msf_v2", 2018)
    dead = threading.Event()  # A server that is still dying would cut a login off, which is never retried.
    monkeypatch.setattr(client, "BACK_OFF", lambda state: 0 * dead.wait(60))
    with ThreadPoolExecutor() as pool:
        failed = pool.submit(refusal, server, wrds={"retries": 2})
        server.wait_for_stall()
        server.kill()
        dead.set()
        assert "run again to resume" in failed.result()
    assert caplog.text.count("Trying again") == 2
    saved = {item for item in pieces_held().items() if "stocks" in item[0]}
    server.start()
    pull(server.port)
    assert len(saved) == 3
    assert saved <= pieces_held().items()


def test_a_login_refused_after_a_drop_is_not_retried(server, monkeypatch):
    def change_password(state):
        monkeypatch.setenv("PGPASSWORD", "expired")
        return 0

    server.trap("crsp.msf_v2", "COPY%", "PERFORM pg_terminate_backend(pg_backend_pid())")
    monkeypatch.setattr(client, "BACK_OFF", change_password)
    assert "not tried again" in refusal(server)
    assert server.logins() == 2


def test_a_query_that_a_replica_cancels_is_asked_again_on_the_same_login(server, caplog):
    server.sql("CREATE SEQUENCE tries", f"GRANT USAGE ON tries TO {ROLE}")
    server.trap("comp.funda", "COPY%", "IF nextval('tries') = 1 THEN RAISE serialization_failure; END IF")
    assert len(pull(server.port)[0]["accounts"])
    assert caplog.text.count("Trying again") == 1
    assert server.logins() == 1
