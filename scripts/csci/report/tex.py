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
LUA_PACKAGES = ["luaotfload", "fontspec", "babel"]
log = logging.getLogger("csci")


def installed(engine: str, packages: list[str]) -> bool:
    if not (shutil.which(engine) and shutil.which("kpsewhich")):
        return False
    found = subprocess.run(
        ["kpsewhich", *(f"{name}.sty" for name in packages)], capture_output=True, check=False
    )
    return found.returncode == 0


def tex_is_installed() -> bool:
    """Whether pdfLaTeX is here with the packages that the paper uses."""
    return installed("pdflatex", PACKAGES)


def choose_engine(folder: Path, notes: Notes) -> str:
    """LuaLaTeX is slower, so it runs only for text in another alphabet, for which the folder holds a font."""
    if not any(folder.glob("*.ttf")):
        return "pdflatex"
    if installed("lualatex", LUA_PACKAGES):
        return "lualatex"
    notes.notice(
        "pdfLaTeX cannot typeset text in other alphabets, so paper.pdf shows a standard so named by its key. "
        "To have it typeset, install LuaLaTeX (texlive-luatex), and run again with --forcerun compile_paper."
    )
    return "pdflatex"


def compile_folder(folder: Path, notes: Notes) -> bytes:
    """The PDF. TeX works on a copy, so that the folder stays clean, and its last log goes to ours."""
    engine = choose_engine(folder, notes)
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
