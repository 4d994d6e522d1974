"""The tables in a web page or an Excel 2003 XML workbook, which issuers and brokers both save as .xls."""

import re
from html.parser import HTMLParser

SIGN = re.compile(r"<(\w+:)?(workbook|table)\b", re.IGNORECASE)
MOST_SKIPPED = 256  # columns, as in Excel 2003


class Tables(HTMLParser):
    """Not an XML parser, since such workbooks are often ill-formed: a bare & in a name is enough."""

    def __init__(self) -> None:
        super().__init__()
        self.rows: list[list[str]] = []
        self.in_cell, self.merged = False, 0

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag = tag.rpartition(":")[2]
        counts = {
            name.rpartition(":")[2]: min(int(value), MOST_SKIPPED)
            for name, value in attrs
            if value and re.fullmatch(r"[0-9]{1,5}", value)
        }
        if tag in ("table", "row", "tr"):  # An empty row parts one table from the next.
            self.rows.append([])
            self.in_cell, self.merged = False, 0
        elif tag in ("cell", "td", "th") and self.rows:
            row = self.rows[-1]
            row += [""] * max(counts.get("index", 0) - len(row), self.merged + 1)
            self.in_cell, self.merged = True, counts.get("mergeacross", counts.get("colspan", 1) - 1)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self.in_cell &= tag.rpartition(":")[2] not in ("cell", "td", "th")

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.rows[-1][-1] += data


def is_markup(text: str) -> bool:
    return text.lstrip("\ufeff \t\r\n").startswith("<") and bool(SIGN.search(text))


def is_whole(text: str) -> bool:
    return len(re.findall(r"(?i)<(\w+:)?table\b", text)) <= len(re.findall(r"(?i)</(\w+:)?table\b", text))


def rows_of(text: str) -> list[list[str]]:
    """The rows of all its tables, one table after another."""
    parser = Tables()
    parser.feed(text)
    return [[" ".join(cell.split()) for cell in row] for row in parser.rows]
