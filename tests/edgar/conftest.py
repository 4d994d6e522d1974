import sys

import pytest

from csci.sources.edgar import web, yahoo
from tests.edgar import sec
from tests.edgar.stand_in import yfinance


@pytest.fixture
def server():
    with sec.serving() as server:
        yield server


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """What the clients would have slept, on a clock that stands still. No test can reach Yahoo."""
    slept = []
    clock = type("Clock", (), {"monotonic": lambda: 0.0, "sleep": slept.append})
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(web, "time", clock)
    monkeypatch.setattr(yahoo, "time", clock)
    monkeypatch.setattr(web.Client.request.retry, "sleep", lambda _: None)
    monkeypatch.setitem(sys.modules, "yfinance", yfinance)
    monkeypatch.setattr(yfinance, "asked", [])
    monkeypatch.setattr(yfinance, "faults", {})
    return slept
