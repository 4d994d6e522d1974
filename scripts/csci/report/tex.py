"""Compile the LaTeX folder, where TeX is installed."""

from __future__ import annotations

import logging
import os
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from csci.common.errors import InputError

if TYPE_CHECKING:
    from csci.common.notes import Notes

PACKAGES = ["amsmath", "array", "booktabs", "caption", "geometry", "graphicx", "hyperref", "longtable"]
ENGINES = {"pdflatex": PACKAGES, "lualatex": [*PACKAGES, "luaotfload", "fontspec"]}
log = logging.getLogger("csci")


def installed_engines() -> list[str]:
    """The engines that are here with the packages that they need for the article."""
    if not shutil.which("kpsewhich"):
        return []
    command = ["kpsewhich", *(f"{name}.sty" for name in ENGINES["lualatex"])]
    listed = subprocess.run(command, capture_output=True, check=False).stdout.decode(errors="replace")
    found = {Path(line).stem for line in listed.splitlines()}
    return [engine for engine, needs in ENGINES.items() if shutil.which(engine) and found >= set(needs)]


def choose_engine(folder: Path, engines: list[str], notes: Notes) -> str:
    """LuaLaTeX is slower, so it is for text in another alphabet, for which the folder then holds a font."""
    if not engines:
        raise InputError(
            f"TeX Live is not installed. Install it and run again, or upload {folder} to Overleaf."
        )
    if not any(folder.glob("*.ttf")):
        return engines[0]
    if "lualatex" not in engines:
        notes.notice(
            "pdfLaTeX cannot typeset other alphabets, so paper.pdf shows a standard so named by its key, and "
            "leaves out other such text.",
            "To have it typeset, install LuaLaTeX (texlive-luatex) and run again.",
        )
    return engines[-1]


def compile_folder(folder: Path, engines: list[str], notes: Notes) -> bytes:
    """The PDF. TeX works on a copy, so that the folder stays clean, and its last log goes to ours."""
    engine = choose_engine(folder, engines, notes)
    environment = os.environ | {"SOURCE_DATE_EPOCH": "0", "max_print_line": "1000"}
    command = [engine, "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "main.tex"]
    with tempfile.TemporaryDirectory() as scratch:
        copy = Path(shutil.copytree(folder, Path(scratch, "latex")))
        for _ in range(2):  # The second pass is for a \ref or a \cite that someone adds to the text.
            done = subprocess.run(
                command, cwd=copy, env=environment, stdin=subprocess.DEVNULL, capture_output=True, check=False
            )
            output = done.stdout.decode(errors="replace")
            if done.returncode or "There were undefined references" not in output:
                break
        log.info(output)
        if done.returncode:
            cause = next((line for line in output.splitlines() if line.startswith("!")), "no message")
            raise InputError(
                f"{engine} failed on {folder / 'main.tex'} ({cause}). Mend that, or open the folder in "
                "Overleaf."
            )
        return (copy / "main.pdf").read_bytes()
