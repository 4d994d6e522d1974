"""Requests to the SEC within its fair-access rules, and to Ken French's library."""

import re
import time
from urllib.parse import urlsplit

import requests
from tenacity import retry, retry_if_exception_type, stop_after_attempt, wait_exponential

from csci.common.errors import InputError

PAUSE = 0.125  # seconds between requests. The SEC allows ten a second.
TIMEOUT = 60
ATTEMPTS = 3
KEPT = "What was downloaded before is kept."


class Client:
    def __init__(self, user_agent: str | None, mirror: str | None) -> None:
        self.user_agent, self.mirror = " ".join((user_agent or "").split()), mirror
        self.session = requests.Session()
        self.ready = 0.0

    def address(self, url: str) -> str:
        return self.mirror.rstrip("/") + urlsplit(url).path if self.mirror else url

    def headers(self, url: str) -> dict[str, bytes]:
        """Only the SEC is told who the user is."""
        if not urlsplit(url).netloc.endswith("sec.gov"):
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
    def request(self, url: str) -> requests.Response:
        """Try again after a server's fault or a broken connection, and never after a refusal."""
        time.sleep(max(0, self.ready - time.monotonic()))
        try:
            reply = self.session.get(self.address(url), headers=self.headers(url), timeout=TIMEOUT)
        finally:
            self.ready = time.monotonic() + PAUSE
        if reply.status_code >= 500:
            reply.raise_for_status()
        return reply

    def get(self, url: str, if_absent: bytes | None = None) -> bytes:
        address = re.sub(r"//[^/]*@", "//", self.address(url))  # without a mirror's password
        try:
            reply = self.request(url)
        except requests.RequestException as error:
            cause = type(error).__name__ if error.response is None else f"status {error.response.status_code}"
            raise InputError(
                f"{address} could not be downloaded whole in {ATTEMPTS} attempts ({cause}). "
                f"Check the connection and run again. {KEPT}"
            ) from None
        if reply.status_code in (403, 429):
            raise InputError(
                f"{address} was refused (status {reply.status_code}). The SEC blocks a client that is too "
                "fast, or whose edgar.user_agent is not a real name and email. Check that setting, stop "
                f"other programs that call the SEC, and wait 10 minutes before you run again. {KEPT}"
            )
        if reply.status_code == 404 and if_absent is not None:
            return if_absent
        if reply.status_code != 200 or reply.content.lstrip().startswith(b"<"):
            raise InputError(
                f"{address} answered with a web page or an error (status {reply.status_code}), not data. "
                f"A proxy or an outage can cause that: run again later. {KEPT}"
            )
        return reply.content
