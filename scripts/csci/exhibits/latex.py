"""Tables as LaTeX, with the published figures.

A whole table needs booktabs, graphicx, array and longtable. A bare tabular needs booktabs alone.
"""

import math
import textwrap
from collections.abc import Callable
from dataclasses import replace
from functools import partial

from csci.common.numbers import Numbers
from csci.common.text import printable
from csci.exhibits import alphabets, words
from csci.exhibits.catalogue import Exhibit
from csci.exhibits.table import Cell, Table, published
from csci.settings.model import Settings
from csci.settings.switches import marks

Escape = Callable[[str], str]
LINE = 100  # digits that fit across the page
STARS = "Stars mark two-sided p-values below 0.10, 0.05 and 0.01."
# A document that defines these first decides how they look.
DEFAULTS = [
    r"\providecommand{\published}[1]{\textit{#1}}",
    r"\providecommand{\rulebook}[1]{#1}",
    r"\providecommand{\withnotes}[2]{#1\par\smallskip\parbox{\linewidth}{#2}}",
    alphabets.ANYSCRIPT,
]


def wrapped(heading: str) -> list[str]:
    if alphabets.foreign(heading):  # A name must stay whole to be known.
        return [heading]
    return textwrap.wrap(heading, 11, break_long_words=False, break_on_hyphens=False) or [""]


def stacked(heading: str, escape: Escape, side: str = "r") -> str:
    lines = r"\\".join(map(escape, wrapped(heading)))
    return rf"\begin{{tabular}}[b]{{@{{}}{side}@{{}}}}{lines}\end{{tabular}}" if r"\\" in lines else lines


def widths(table: Table) -> list[int]:
    """Of each column, in characters, with the gap after it."""
    full = [row for row in table.rows if len(row) > 1]
    return [
        2 + max(*map(len, wrapped(heading)), *(len(row[at].text) for row in full), 0)
        for at, heading in enumerate(table.header)
    ]


def paragraph(share: float, side: str) -> str:
    return rf">{{\ragged{side}\arraybackslash}}p{{\dimexpr{share:.3f}\linewidth-2\tabcolsep}}"


def columns(table: Table) -> list[str]:
    """A long table's columns have fixed widths, so that TeX aligns its pages in one pass."""
    if not table.long:
        shares = table.text_columns
        return [
            "r" if at not in shares else paragraph(share, "right") if (share := shares[at]) else "l"
            for at in range(len(table.header))
        ]
    sizes = dict(enumerate(widths(table)))
    text = sum(sizes[at] for at in table.text_columns)
    left = min(1 - (sum(sizes.values()) - text) / LINE, text / LINE)
    return [
        paragraph(left * size / text, "right") if at in table.text_columns else paragraph(size / LINE, "left")
        for at, size in sizes.items()
    ]


def stars(cell: Cell) -> str:
    from scipy.special import stdtr  # Few runs ask for stars, and a table must be quick.

    p = 2 * stdtr(cell.freedom, -abs(cell.t))
    return "*" * sum(p < level for level in (0.1, 0.05, 0.01))


def starred(table: Table, numbers: Numbers) -> set[int]:
    """The columns that leave room for stars."""
    wanted = numbers.notes.settings.get("exhibits.stars")
    return {at for row in table.rows for at, cell in enumerate(row) if wanted and math.isfinite(cell.t)}


def grid(table: Table, numbers: Numbers, escape: Escape) -> tuple[str, list[str], list[str]]:
    """The columns, head and rows. Published figures stand beside ours where they fit, or else beneath."""
    theirs = [[published(cell, numbers) for cell in row] for row in table.rows]
    paired = {at for row in theirs for at, figure in enumerate(row) if figure}
    sizes = [LINE * (table.text_columns.get(at) or 0) or size for at, size in enumerate(widths(table))]
    needed = sum(max(size, 13) if at in paired else size for at, size in enumerate(sizes))
    beside = paired if needed <= 1.05 * LINE and not table.long else set()
    layout = [
        kind + r"@{\hspace{0.7em}}r" if at in beside else kind for at, kind in enumerate(columns(table))
    ]
    names = [
        escape(name)
        if at in table.text_columns
        else rf"\multicolumn{{2}}{{c}}{{{stacked(name, escape, 'c')}}}"
        if at in beside
        else stacked(name, escape)
        for at, name in enumerate(table.header)
    ]
    head = [r"\toprule", " & ".join(names) + r" \\"]
    if beside:
        whose = [r"Ours & \published{Paper}" if at in beside else "" for at in range(len(names))]
        head.append(" & ".join(whose) + r" \\")
    wraps = any(table.text_columns.values()) and not table.long
    rows, room = [], starred(table, numbers)
    for cells, figures in zip(table.rows, theirs, strict=True):
        ours = [escape(cell.text) for cell in cells]
        italic = [rf"\published{{{escape(figure)}}}" if figure else "" for figure in figures]
        if len(cells) == 1:
            span = len(layout) + len(beside)
            rows.append(rf"\addlinespace[3pt]\multicolumn{{{span}}}{{@{{}}l}}{{\emph{{{ours[0]}}}}} \\*")
            continue
        for at in room:
            earned = stars(cells[at])
            ours[at] += rf"\makebox[1.3em][l]{{$^{{{earned}}}$}}" if earned else r"\makebox[1.3em]{}"
            italic[at] += "" if at in beside else r"\makebox[1.3em]{}"
        line = [f"{text} & {italic[at]}" if at in beside else text for at, text in enumerate(ours)]
        rows.append(" & ".join(line) + (r" \\\addlinespace[2pt]" if wraps else r" \\"))
        if any(figures) and not beside:
            rows.append(" & ".join([r"\published{\quad Paper}", *italic[1:]]) + r" \\\addlinespace[2pt]")
    return f"@{{}}{''.join(layout)}@{{}}", [*head, r"\midrule"], rows


def render(table: Table | str, exhibit: Exhibit, numbers: Numbers, settings: Settings) -> str:
    """A table's file. In place of a table, `table` can be the reason why there is none."""
    keys = alphabets.stand_ins(settings)
    escape = partial(alphabets.escape, keys=keys)
    caption = rf"\caption{{{escape(exhibit.title)}}}\label{{tab:{exhibit.name}}}"
    marked = " ".join(rf"\textbf{{{escape(mark)}}}" for mark in marks(numbers.notes.settings))
    stamp = rf"\rulebook{{{escape(words.stamps(numbers))}}} {marked}".strip()
    if isinstance(table, str):
        return floating(caption, [], rf"\emph{{Not available.}} {escape(table)} {stamp}")

    layout, head, rows = grid(table, numbers, escape)
    everything = "\n".join([*table.header, *(cell.text for row in table.rows for cell in row), table.notes])
    legend = (
        r"Published figures are in \published{italics}." if any(r"\published" in row for row in rows) else ""
    )
    note = words.joined(
        escape(table.notes),
        STARS if starred(table, numbers) else "",
        legend,
        words.periods(numbers) if table.has_published(numbers) else "",
        alphabets.typeset_notice(everything, keys),
        stamp,
    )
    if not table.long:
        fit = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"  # shrinks if too wide
        body = [fit, rf"\begin{{tabular}}{{{layout}}}", *head, *rows, r"\bottomrule", r"\end{tabular}}%"]
        return floating(caption, body, note)
    lines = [
        *DEFAULTS,
        r"\begingroup\scriptsize\setlength{\LTpost}{3pt}\setlength{\tabcolsep}{3pt}\setcounter{LTchunksize}{1000}",
        rf"\begin{{longtable}}{{{layout}}}",
        *[caption + r" \\", *head, r"\endfirsthead"],
        *[
            rf"\multicolumn{{{len(table.header)}}}{{c}}{{\tablename~\thetable, continued}} \\",
            *head,
            r"\endhead",
            r"\bottomrule",
            r"\endfoot",
        ],
        *rows,
        r"\end{longtable}",
        rf"\noindent\footnotesize {note}\par\endgroup",
    ]
    return "\n".join([*lines, ""])


def tabular(table: Table | str, exhibit: Exhibit, numbers: Numbers, settings: Settings) -> str:
    """The table with no float, caption, label or command of ours, for another manuscript to \\input.

    Its notes are comments. Only what a reader must not miss stands at its foot: the marks and the periods.
    """
    escape = partial(alphabets.escape, keys=alphabets.stand_ins(settings))
    if isinstance(table, str):
        table = Table([exhibit.title], [], f"Not available. {table}")
    layout, head, rows = grid(replace(table, long=False), numbers, escape)
    told = [] if table.rows else [table.notes]
    if any(r"\published" in row for row in rows):
        told.append("Published figures are in italics.")
    if table.has_published(numbers):
        told.append(words.periods(numbers))
    lines = textwrap.wrap(words.joined(*told, *marks(numbers.notes.settings)), 60)
    foot = [
        rf"\multicolumn{{1}}{{@{{}}l}}{{\rlap{{\scriptsize {escape(line)}}}}} \\[-0.6ex]" for line in lines
    ]
    notes = [
        f"{exhibit.title}.",
        table.notes,
        STARS if starred(table, numbers) else "",
        words.stamps(numbers),
    ]
    body = "\n".join(
        [rf"\begin{{tabular}}{{{layout}}}", *head, *rows, r"\bottomrule", *foot, r"\end{tabular}%"]
    )
    body = body.replace(r"\published{", r"\textit{").replace(r">{\raggedright\arraybackslash}", "")
    comments = [f"% {line}" for line in textwrap.wrap(printable(words.joined(*notes)), 108)]
    return "\n".join([*comments, *([f"{alphabets.ANYSCRIPT}%"] if r"\anyscript" in body else []), body, ""])


def floating(caption: str, body: list[str], note: str) -> str:
    whole = [r"\withnotes{%", *body, rf"}}{{{note}}}"]
    start = [r"\begin{table}[!htbp]", r"\centering\footnotesize\setlength{\tabcolsep}{5pt}"]
    return "\n".join([*DEFAULTS, *start, caption, *whole, r"\end{table}", ""])
