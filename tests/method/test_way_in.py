"""docs/method.md leads from each equation and step of the paper to a function and a test."""

import ast
import re

import pytest

from tests.running import ROOT

DOCS = ROOT / "docs"
LINK = re.compile(r"\[`([\w.]+)`\]\((\.\./[\w/]+\.py)\)")
STEPS = {4: 4, 5: 4, 6: 6, 7: 8}  # the subsections of each section


def defined(path):
    """The functions and classes of a file, and its methods as Class.method."""
    top = [node for node in ast.parse(path.read_text("utf-8")).body if hasattr(node, "name")]
    inner = [f"{node.name}.{each.name}" for node in top for each in node.body if hasattr(each, "name")]
    return {*(node.name for node in top), *inner}


@pytest.mark.parametrize("page", ["method.md", "providers.md"])
def test_every_link_names_something_in_its_file(page):
    text = (DOCS / page).read_text("utf-8")
    links = LINK.findall(text)
    assert len(links) == text.count(".py)") > 0
    assert [(name, path) for name, path in links if name not in defined(DOCS / path)] == []


def test_every_equation_and_step_has_a_function_and_a_test():
    lines = (DOCS / "method.md").read_text("utf-8").splitlines()
    rows = [line.split("|")[1:-1] for line in lines if re.match(r"\| \d\.\d", line)]
    for place, _, code, test in rows:
        assert "](../scripts/csci/" in code and re.search(r"\[`test_\w+`\]\(\.\./tests/", test), place
    places = " ".join(row[0] for row in rows)
    assert set(map(int, re.findall(r"eq\. (\d+)", places))) == set(range(1, 17))
    steps = {f"{section}.{step + 1}" for section, count in STEPS.items() for step in range(count)}
    assert steps <= set(re.findall(r"\d\.\d", places))
