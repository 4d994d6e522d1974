"""What a result was made from: settings, code and packages."""

import hashlib
import json
import platform
import subprocess
from collections.abc import Iterator
from contextlib import suppress
from importlib.metadata import PackageNotFoundError, version
from typing import Any

from csci.common.locations import PACKAGE, PIPELINE
from csci.common.notes import Notes
from csci.settings.load import load
from csci.settings.scope import pick
from csci.study.stages import METHOD

PACKAGES = ["csci", "snakemake", "pandas", "numpy", "pyarrow", "scipy", "statsmodels", "matplotlib"]
CLIENTS = {"wrds": ["wrds"], "edgar": ["yfinance"]}  # of each source
JUDGED = {*METHOD, "rulebook", "event", "mapping", "periods"}  # the settings behind the published figures


def changed_settings(notes: Notes, method_only: bool = False) -> list[tuple[str, Any, Any]]:
    """The key, value and default of each setting behind a result that is not at its default."""
    keys = [key for key in notes.settings if not method_only or {key, key.partition(".")[0]} & JUDGED]
    rulebook = {key: notes.settings[key] for key in keys if key == "rulebook"}
    defaults = pick(load(rulebook), keys) | pick(load(), rulebook)  # A rulebook counts as one change.
    return [change for key in keys for change in differences(key, notes.settings[key], defaults[key])]


def differences(key: str, value: Any, default: Any) -> Iterator[tuple[str, Any, Any]]:
    if isinstance(value, dict) and isinstance(default, dict):
        for name in default | value:
            yield from differences(f"{key}.{name}", value.get(name), default.get(name))
    elif value != default:
        yield key, value, default


def typed(value: Any) -> str:
    """A value as a configuration file takes it, less the fields that are unset."""
    if isinstance(value, dict):
        fields = ", ".join(f"{key}: {typed(each)}" for key, each in value.items() if each is not None)
        return f"{{{fields}}}"
    if isinstance(value, list):
        return f"[{', '.join(map(typed, value))}]"
    return json.dumps(value, ensure_ascii=False)


def versions(source: str = "") -> dict[str, str]:
    found = {"Python": platform.python_version()}
    for name in [*PACKAGES, *CLIENTS.get(source, [])]:
        with suppress(PackageNotFoundError):
            found[name] = version(name)
    digest = hashlib.sha256()
    for path in sorted(PACKAGE.rglob("*.py")):
        if "_pipeline" not in path.relative_to(PACKAGE).parts:
            digest.update(path.read_bytes())
    found["SHA-256 of csci's modules"] = digest.hexdigest()
    if (PIPELINE / ".git").exists():
        with suppress(OSError, subprocess.CalledProcessError):
            command = ["git", "-C", str(PIPELINE), "describe", "--always", "--dirty"]
            found["Git commit"] = subprocess.check_output(
                command, text=True, stderr=subprocess.DEVNULL
            ).strip()
    return found
