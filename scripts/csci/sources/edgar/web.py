"""Requests to the SEC within its fair-access rules, and to Ken French's library."""

import re
import time
from contextlib import suppress
from typing import Any
from urllib.parse import urlsplit

import requests
from tenacity import retry, retry_if_exception_type, stop_after_attempt, wait_exponential

from csci.common.errors import InputError

PAUSE = 0.125  # seconds between requests. The SEC allows ten a second.
TIMEOUT = 60
ATTEMPTS = 3
KEPT = "What was downloaded before is kept."
REFUSED_BY_SEC = (
    "The SEC blocks a client that is too fast, or whose edgar.user_agent is not a real name and email. Check "
    "that setting, stop other programs that call the SEC, and wait 10 minutes before you run again."
)
REFUSED_BY_FRENCH = (
    "Ken French's site, or a proxy on the way to it, does not admit this client. Run again later, or from "
    "another network."
)


def is_sec(url: str) -> bool:
    return urlsplit(url).netloc.endswith("sec.gov")


class Client:
    def __init__(self, user_agent: str | None, mirror: str | None) -> None:
        self.user_agent, self.mirror = " ".join((user_agent or "").split()), mirror
        self.session = requests.Session()
        self.ready = 0.0

    def address(self, url: str) -> str:
        return self.mirror.rstrip("/") + urlsplit(url).path if self.mirror else url

    def headers(self, url: str) -> dict[str, bytes]:
        """Only the SEC is told who the user is."""
        if not is_sec(url):
            return {}
        if not re.search(r"\S+@\S+\.\S+", self.user_agent):
            raise InputError(
                "The SEC asks every client for a name and an email address. "
                'Set edgar.user_agent to yours, as in "Your Name you@example.org".'
            )
        return {"User-Agent": self.user_agent.encode()}

    @retry(
        retry=retry_if_exception_type(requests.RequestException),
        stop=stop_after_attempt(ATTEMPTS),
        wait=wait_exponential(),
        reraise=True,
    )
    def request(self, url: str, stream: bool, **more: str) -> requests.Response:
        """Try again after a server's fault or a broken connection, and never after a refusal."""
        headers: dict[str, Any] = {**self.headers(url), **more}
        time.sleep(max(0, self.ready - time.monotonic()))
        try:
            reply = self.session.get(self.address(url), headers=headers, timeout=TIMEOUT, stream=stream)
        finally:
            self.ready = time.monotonic() + PAUSE
        if reply.status_code >= 500:
            reply.raise_for_status()
        return reply

    def shown(self, url: str) -> str:
        return re.sub(r"//[^/]*@", "//", self.address(url))  # without a mirror's password

    def answer(self, url: str, stream: bool = False, **headers: str) -> requests.Response:
        """A reply that is neither a fault nor a refusal."""
        address = self.shown(url)
        try:
            reply = self.request(url, stream, **headers)
        except requests.RequestException as error:
            cause = type(error).__name__ if error.response is None else f"status {error.response.status_code}"
            raise InputError(
                f"{address} could not be downloaded whole in {ATTEMPTS} attempts ({cause}). "
                f"Check the connection and run again. {KEPT}"
            ) from None
        if reply.status_code in (403, 429):
            advice = REFUSED_BY_SEC if is_sec(url) else REFUSED_BY_FRENCH
            raise InputError(f"{address} was refused (status {reply.status_code}). {advice} {KEPT}")
        return reply

    def not_data(self, url: str, status: int) -> InputError:
        return InputError(
            f"{self.shown(url)} answered with a web page or an error (status {status}), not data. "
            f"A proxy or an outage can cause that: run again later. {KEPT}"
        )

    def get(self, url: str, if_absent: bytes | None = None) -> bytes:
        reply = self.answer(url)
        if reply.status_code == 404 and if_absent is not None:
            return if_absent
        if reply.status_code != 200 or reply.content.lstrip().startswith(b"<"):
            raise self.not_data(url, reply.status_code)
        return reply.content

    def page(self, url: str, limit: int) -> bytes | None:
        """A web page that can be large. None if the host has none."""
        with self.answer(url, stream=True) as reply:
            if reply.status_code == 404:
                return None
            if reply.status_code != 200:
                raise self.not_data(url, reply.status_code)
            content = bytearray()
            with suppress(requests.RequestException):  # The caller sees that it is cut off.
                for chunk in reply.iter_content(2**16):
                    content += chunk
                    if len(content) > limit:
                        break
        return bytes(content)

    def key(self, url: str) -> str:
        """In the cache, where a mirror's copy must not pass for the real one."""
        return ("mirror of " if self.mirror else "") + url
