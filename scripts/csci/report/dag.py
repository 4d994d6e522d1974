"""Draw the graph of rules as SVG, with no need for Graphviz."""

from collections import defaultdict
from graphlib import TopologicalSorter
from html import escape
from statistics import mean

BOX_WIDTH, BOX_HEIGHT, COLUMN, ROW = 176, 24, 186, 50


def direct(parents: dict[str, list[str]]) -> dict[str, list[str]]:
    """The graph in running order, without the edges that a longer path implies."""
    ancestors: dict[str, set[str]] = {}
    reduced = {}
    for rule in TopologicalSorter(parents).static_order():
        implied = {ancestor for parent in parents[rule] for ancestor in ancestors[parent]}
        ancestors[rule] = implied | set(parents[rule])
        reduced[rule] = [parent for parent in parents[rule] if parent not in implied]
    return reduced


def layout(parents: dict[str, list[str]], widest: int = 5) -> dict[str, tuple[float, float]]:
    """Each rule goes in the first row below its parents that has room, near their middle."""
    rows, depth = defaultdict[int, list[str]](list), dict[str, int]()
    for rule, above in parents.items():
        depth[rule] = max((depth[parent] + 1 for parent in above), default=0)
        while len(rows[depth[rule]]) == widest:
            depth[rule] += 1
        rows[depth[rule]].append(rule)
    places: dict[str, tuple[float, float]] = {}
    for level, rules in sorted(rows.items()):
        rules.sort(key=lambda rule: mean([places[parent][0] for parent in parents[rule]] or [0]))
        for position, rule in enumerate(rules):
            places[rule] = (COLUMN * (position + (widest - len(rules) + 1) / 2), ROW * level + BOX_HEIGHT)
    return places


def draw(parents: dict[str, list[str]]) -> str:
    """`parents` gives, for each rule, the rules that make its inputs."""
    parents = direct(parents)
    places, half = layout(parents), BOX_HEIGHT / 2
    lines, boxes = [], []
    for rule, (x, y) in places.items():
        for x0, y0 in (places[parent] for parent in parents[rule]):
            middle = y - ROW / 2
            lines.append(f'<path d="M{x0} {y0 + half}C{x0} {middle} {x} {middle} {x} {y - half}"/>')
        boxes.append(
            f'<rect x="{x - BOX_WIDTH / 2}" y="{y - half}" width="{BOX_WIDTH}" height="{BOX_HEIGHT}" rx="4" fill="#eaf3fa" '
            f'stroke="#0072b2"/><text x="{x}" y="{y + 4}">{escape(rule)}</text>'
        )
    left, right = (
        min(x for x, _ in places.values()) - COLUMN / 2,
        max(x for x, _ in places.values()) + COLUMN / 2,
    )
    height = max(y for _, y in places.values()) + BOX_HEIGHT
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{left} 0 {right - left} {height}" role="img" '
        f'aria-label="The rules, from raw data at the top to the report at the bottom">'
        f'<rect x="{left}" width="100%" height="100%" fill="white"/><g fill="none" stroke="#999">{"".join(lines)}</g>'
        f'<g font-family="sans-serif" font-size="12" text-anchor="middle">{"".join(boxes)}</g></svg>\n'
    )
