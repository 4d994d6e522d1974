"""Tables as booktabs LaTeX. They need the packages booktabs, graphicx, array and longtable."""

import textwrap
import unicodedata

from csci.exhibits.table import Cell, Table

GREEK = {"α": "alpha", "γ": "gamma", "δ": "delta", "κ": "kappa", "τ": "tau", "φ": "phi", "Σ": "Sigma"}
SYMBOLS = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"$\\{name}$" for character, name in GREEK.items()},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": "$<$", ">": "$>$", "≥": r"$\geq$", "≤": r"$\leq$", "−": "$-$", "×": r"$\times$", "±": r"$\pm$"},
    **{
        "–": "--",
        "—": "---",
        "‘": "`",
        "’": "'",
        "“": "``",
        "”": "''",
        '"': "''",
        "²": "$^2$",
        "…": r"\ldots{}",
    },
    **{"[": "{[}", "]": "{]}", "*": "{*}", "\n": " "},  # which would be arguments after a line's end
}


def escape(text: str) -> str:
    """Text that stays text. A letter that pdfLaTeX's fonts lack loses its accents, or becomes `?`."""

    def safe(character: str) -> str:
        if character in SYMBOLS:
            return SYMBOLS[character]
        if " " <= character <= "~" or ("À" <= character <= "ÿ" and character.isalpha()):
            return character
        base = unicodedata.normalize("NFD", character)[0]
        return base if base.isascii() and base.isalpha() else "?"

    return "".join(map(safe, unicodedata.normalize("NFC", text)))


def heading(text: str, left: bool) -> str:
    lines = [text] if left else textwrap.wrap(text, 12, break_long_words=False, break_on_hyphens=False)
    stacked = r"\\".join(map(escape, lines))
    return rf"\begin{{tabular}}[b]{{@{{}}r@{{}}}}{stacked}\end{{tabular}}" if len(lines) > 1 else stacked


def line(cells: list[Cell], table: Table) -> str:
    if len(cells) == 1:
        title = rf"\emph{{{escape(cells[0].text)}}}"
        return rf"\addlinespace\multicolumn{{{len(table.header)}}}{{@{{}}l}}{{{title}}} \\*"
    wraps = any(table.text_columns.values()) and not table.long
    return " & ".join(escape(cell.text) for cell in cells) + r" \\" + r"\addlinespace" * wraps


def column(position: int, table: Table) -> str:
    if position not in table.text_columns:
        return "r"
    width = table.text_columns[position]
    return rf">{{\raggedright\arraybackslash}}p{{{width}\linewidth}}" if width else "l"


def render(table: Table | str, name: str, title: str, marks: list[str]) -> str:
    """A table's file. In place of a table, `table` can be the reason why there is none."""
    caption = rf"\caption{{{escape(title)}}}\label{{tab:{name}}}"
    note = " ".join(rf"\textbf{{{escape(mark)}}}" for mark in marks)
    if isinstance(table, str):
        body = [rf"\emph{{Not available.}} {escape(table)}"]
    else:
        note = rf"\emph{{Notes:}} {escape(table.notes)} {note}".strip()
        layout = "@{}" + "".join(column(i, table) for i in range(len(table.header))) + "@{}"
        names = " & ".join(heading(text, i in table.text_columns) for i, text in enumerate(table.header))
        head, rows = [r"\toprule", names + r" \\", r"\midrule"], [line(cells, table) for cells in table.rows]
        if table.long:
            continued = rf"\caption[]{{Continued. {escape(' '.join(marks))}}} \\"
            parts = [
                caption + r" \\",
                *head,
                r"\endfirsthead",
                continued,
                *head,
                r"\endhead",
                r"\bottomrule",
                r"\endfoot",
            ]
            start = r"\begingroup\footnotesize" + "\n" + rf"\begin{{longtable}}{{{layout}}}"
            return "\n".join(
                [start, *parts, *rows, r"\end{longtable}", rf"\noindent {note}\par\endgroup", ""]
            )
        fit = r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%"  # shrinks if too wide
        body = [fit, rf"\begin{{tabular}}{{{layout}}}", *head, *rows, r"\bottomrule", r"\end{tabular}}"]
    below = rf"\par\smallskip\parbox{{\linewidth}}{{\footnotesize {note}}}"
    return "\n".join(
        [r"\begin{table}[!htbp]", r"\centering\small", caption, *body, below, r"\end{table}", ""]
    )
