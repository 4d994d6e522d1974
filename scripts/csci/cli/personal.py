"""What `csci check` keeps for one user, whatever the folder: who the SEC is told they are, and downloads."""

import os
import re
import sys
from pathlib import Path
from typing import Any

import yaml
from platformdirs import user_cache_path, user_config_path

from csci.common import store
from csci.common.errors import InputError
from csci.settings.load import load, merge, read
from csci.settings.model import Edgar, Settings

VARIABLE = "CSCI_USER_AGENT"
AGENT = re.compile(r"(?=.*[^\s@]+@[^\s@]+\.\w)\S+( \S+)+")
EXAMPLE = '"Your Name you@example.org"'
ATTEMPTS = 3


def settings_file() -> Path:
    return user_config_path("csci") / "config.yaml"


def remembered() -> dict[str, Any]:
    return merge({}, read(settings_file())) if settings_file().is_file() else {}


def own_settings() -> Settings:
    try:
        return load({"cache_dir": user_cache_path("csci")}, remembered())
    except InputError as error:
        raise InputError(f"{error}\nThe settings come from {settings_file()}.") from None


def home() -> Path:
    """Not a study's cache_dir: renewing its downloads every day would change the study."""
    return Path(own_settings().cache_dir).expanduser()


def connection(here: Edgar, given: str | None) -> Edgar:
    """How to reach the SEC: by the option, the variable, this folder's settings, and last the user's own."""
    own = own_settings().edgar
    agent = " ".join((given or os.environ.get(VARIABLE) or here.user_agent or own.user_agent or "").split())
    if not agent:
        agent = given = ask()
    if not AGENT.fullmatch(agent):
        raise InputError(f"{agent!r} is not a name and an email address. Give --user-agent {EXAMPLE}.")
    if given and agent != own.user_agent:
        remember(agent)
    return (here if here.mirror else own).model_copy(update={"user_agent": agent})


def ask() -> str:
    needed = "The SEC asks everyone who downloads filings for a name and an email address."
    if sys.stdin and sys.stdin.isatty():
        print(f"{needed} They go to the SEC alone.", file=sys.stderr)
        for _ in range(ATTEMPTS):
            print(f"Yours, as in {EXAMPLE}: ", end="", file=sys.stderr, flush=True)
            if not (line := sys.stdin.readline()):
                break
            if AGENT.fullmatch(agent := " ".join(line.strip().strip("\"'").split())):
                return agent
    raise InputError(
        f"{needed} Give --user-agent {EXAMPLE} once, or set {VARIABLE}. --results needs neither."
    )


def remember(agent: str) -> None:
    settings, path = merge(remembered(), {"edgar.user_agent": agent}), settings_file()
    try:
        store.write_text(yaml.safe_dump(settings, allow_unicode=True), path)
        print(f"Your name and email are kept in {path}.", file=sys.stderr)
    except OSError as error:
        print(
            f"Cannot keep your name and email in {path}: {error.strerror}. Set {VARIABLE}.", file=sys.stderr
        )
