"""Compile the LaTeX folder, where TeX is installed."""

import logging
import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path

from csci.common.errors import InputError

PACKAGES = [
    "amsmath",
    "array",
    "booktabs",
    "caption",
    "geometry",
    "graphicx",
    "hyperref",
    "longtable",
    "natbib",
]
log = logging.getLogger("csci")


def tex_is_installed() -> bool:
    """Whether pdfLaTeX is here with the packages that the paper uses."""
    if not (shutil.which("pdflatex") and shutil.which("kpsewhich")):
        return False
    found = subprocess.run(
        ["kpsewhich", *(f"{name}.sty" for name in PACKAGES)], capture_output=True, check=False
    )
    return found.returncode == 0


def compile_folder(folder: Path) -> bytes:
    """The PDF. TeX works on a copy, so that the folder stays clean, and its last log goes to ours."""
    environment = os.environ | {"SOURCE_DATE_EPOCH": "0", "max_print_line": "1000"}
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(folder, Path(scratch, "latex")))
        for attempt in range(5):
            # The first pass only finds the references, and need not write pages.
            options = [
                "-interaction=nonstopmode",
                "-halt-on-error",
                "-no-shell-escape",
                *["-draftmode"] * (attempt == 0),
            ]
            done = subprocess.run(
                ["pdflatex", *options, "main.tex"],
                cwd=copy,
                env=environment,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                check=False,
            )
            output = done.stdout.decode(errors="replace")
            if done.returncode or (attempt and not re.search(r"Rerun (to get|LaTeX)", output)):
                break
        log.info(output)
        if done.returncode:
            cause = next((line for line in output.splitlines() if line.startswith("!")), "no message")
            raise InputError(
                f"pdflatex failed on {folder / 'main.tex'} ({cause}). Mend that, or open the folder in "
                "Overleaf."
            )
        return (copy / "main.pdf").read_bytes()
