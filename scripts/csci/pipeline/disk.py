"""One line for a disk that is full, or a folder that cannot be written to."""

import errno
import os
import tempfile
from pathlib import Path

from csci.common.errors import InputError

DISK_FULL = "The disk is full"
FULL = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
CLOSED = (errno.EROFS, errno.EACCES, errno.EPERM)


def explain(error: BaseException | str, folder: str | Path) -> str | None:
    """What to tell the user, if the disk caused this error. Libraries may keep only its words."""
    code = getattr(error, "errno", None) or next((n for n in FULL if os.strerror(n) in str(error)), None)
    if code in FULL:
        return f"{DISK_FULL}: {os.strerror(code)} in {folder}. Free some space, and run again to resume."
    if code in CLOSED:
        place = getattr(error, "filename", None) or folder
        return f"Cannot use {place}: {os.strerror(code)}. Change its permissions, or use another folder."
    return None


def require_writable(folder: Path, remedy: str) -> None:
    """Make the folder, and prove that it takes data."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryFile(dir=folder, buffering=0) as probe:
            probe.write(bytes(4096))
    except OSError as error:
        full = error.errno in FULL and explain(error, folder.absolute())
        raise InputError(full or f"Cannot write to {folder.absolute()}: {error.strerror}. {remedy}") from None


def require_workspace() -> None:
    """Snakemake keeps its log here, and copies of the rules in a temporary folder."""
    require_writable(Path(".snakemake"), "Run from a folder of your own.")
    require_writable(Path(tempfile.gettempdir()), "Set TMPDIR to another folder.")
