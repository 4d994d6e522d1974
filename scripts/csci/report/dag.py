"""Draw the graph of rules as SVG, with no need for Graphviz."""

from graphlib import TopologicalSorter
from html import escape
from itertools import pairwise
from statistics import mean

LETTER, HEIGHT, GAP, ROW, MOST_IN_ROW = 7, 22, 14, 48, 5  # pixels, but for the last
Node = tuple[str, int]  # A rule in its own row, or the line to it as it passes through an earlier row.


def direct(parents: dict[str, list[str]]) -> dict[str, list[str]]:
    """The graph in running order, without the edges that a longer path implies."""
    ancestors: dict[str, set[str]] = {}
    reduced = {}
    for rule in TopologicalSorter(parents).static_order():
        implied = {ancestor for parent in parents[rule] for ancestor in ancestors[parent]}
        ancestors[rule] = implied | set(parents[rule])
        reduced[rule] = [parent for parent in parents[rule] if parent not in implied]
    return reduced


def layers(parents: dict[str, list[str]]) -> tuple[dict[str, int], list[tuple[Node, Node]]]:
    """Each rule's row, the first below its parents that has room, and the lines from each row to the next."""
    row: dict[str, int] = {}
    lines: list[tuple[Node, Node]] = []
    for rule, above in parents.items():
        level = max((row[parent] + 1 for parent in above), default=0)
        while list(row.values()).count(level) == MOST_IN_ROW:
            level += 1
        row[rule] = level
        for parent in above:
            lines += pairwise(
                [(parent, row[parent]), *((rule, at) for at in range(row[parent] + 1, level + 1))]
            )
    return row, list(dict.fromkeys(lines))


def arrange(widths: dict[Node, int], lines: list[tuple[Node, Node]]) -> dict[Node, float]:
    """Each node's centre. Sorting each row by its neighbours' places, down and up, removes most crossings."""
    x = dict.fromkeys(widths, 0.0)
    levels = sorted({level for _, level in widths})
    for level in [*levels, *reversed(levels)] * 3:
        nodes = [node for node in widths if node[1] == level]
        nodes.sort(
            key=lambda node: mean([x[a if b == node else b] for a, b in lines if node in (a, b)] or [0])
        )
        left = -sum(widths[node] + GAP for node in nodes) / 2
        for node in nodes:
            x[node] = left + (widths[node] + GAP) / 2
            left += widths[node] + GAP
    return x


def draw(parents: dict[str, list[str]]) -> str:
    """`parents` gives, for each rule, the rules that make its inputs."""
    row, lines = layers(direct(parents))
    widths = {node: 0 for line in lines for node in line} | {
        node: LETTER * len(node[0]) + GAP for node in row.items()
    }
    x, paths, boxes = arrange(widths, lines), [], []
    for above, below in lines:
        top, bottom = ROW * above[1] + HEIGHT, ROW * below[1]
        middle = (top + bottom) / 2
        paths.append(
            f"M{x[above]} {top}C{x[above]} {middle} {x[below]} {middle} {x[below]} {bottom}v{HEIGHT}"
        )
    for node in row.items():
        left, top = x[node] - widths[node] / 2, ROW * node[1]
        boxes.append(
            f'<rect x="{left}" y="{top}" width="{widths[node]}" height="{HEIGHT}" rx="4" fill="#eaf3fa" '
            f'stroke="#0072b2"/><text x="{x[node]}" y="{top + 15}">{escape(node[0])}</text>'
        )
    half, height = max(abs(x[node]) + widths[node] / 2 for node in x) + GAP, ROW * (max(row.values()) + 1)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{-half} {-GAP} {2 * half} {height}" role="img" '
        'aria-label="The rules, from raw data at the top to the documents at the bottom">'
        f'<rect x="{-half}" y="{-GAP}" width="100%" height="100%" fill="white"/>'
        f'<path d="{"".join(paths)}" fill="none" stroke="#888"/>'
        f'<g font-family="sans-serif" font-size="12" text-anchor="middle">{"".join(boxes)}</g></svg>\n'
    )
