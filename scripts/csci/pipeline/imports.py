"""The code that an entry script runs. Snakemake itself would watch the script alone."""

import ast
from collections.abc import Iterable, Iterator
from functools import cache
from pathlib import Path

from csci.common.locations import PACKAGE


def statements(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement, however deeply nested. Skipping expressions makes this quick."""
    for block in ("body", "orelse", "finalbody", "handlers", "cases"):
        for child in getattr(node, block, []):
            yield child
            yield from statements(child)


@cache
def imported_by(path: Path) -> list[Path]:
    """The package's files that a Python file imports."""
    names = set()
    for node in statements(ast.parse(path.read_bytes(), path)):
        if isinstance(node, ast.Import):
            names |= {each.name for each in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            names |= {node.module, *(f"{node.module}.{each.name}" for each in node.names)}
    return files_of(names)


def files_of(names: Iterable[str]) -> list[Path]:
    stems = [PACKAGE.joinpath(*name.split(".")[1:]) for name in names if name.split(".")[0] == "csci"]
    files = [file for stem in stems for file in (stem.with_suffix(".py"), stem / "__init__.py")]
    return [file for file in files if file.is_file()]


def code_of(script: Path, modules: Iterable[str] = ()) -> list[Path]:
    """The script, the `modules` that it loads by name, and all of the package that these import.

    The data `x.yaml` of a module `x.py` counts too.
    """
    found = set(files_of(modules))
    waiting = [script, *found]
    while waiting:
        new = set(imported_by(waiting.pop())) - found
        found |= new
        waiting += new
    data = [file for module in found if (file := module.with_suffix(".yaml")).is_file()]
    return [script, *sorted([*found, *data])]
