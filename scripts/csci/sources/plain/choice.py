"""Tell the plain tables by their headers. The Snakefile runs this, so it needs only the standard library."""

import re
from dataclasses import dataclass, replace

from csci.common.errors import InputError
from csci.reading.parts import Part
from csci.reading.sheets import NUMERIC, Sheet, named, top_rows
from csci.settings.model import Files
from csci.sources.files.folder import NO_TABLE, Found
from csci.sources.plain import columns, wide
from csci.sources.plain.columns import FACTORS, ITEMS, LABELS, NEEDS, SECTORS, SERIES, Mapping

GUIDE = "docs/plain.md lists the columns."
UNNAMED = f"it has a column for each firm, but its name is none of {', '.join(SERIES)}"


@dataclass
class Choice:
    """A sheet's kind is prices, accounts, factors, firms (which has no dates), or the series of a wide sheet.

    Its headers are kept as they are written.
    """

    mapping: Mapping

    def held(self, sheet: Sheet) -> dict[str, str]:
        return columns.resolve(sheet.columns, self.mapping)

    def recognise(self, part: Part, options: Files) -> list[Found]:
        columns.check(self.mapping)
        return [self.table_in(rows) for rows in top_rows(part, options)]

    def table_in(self, rows: list[Sheet]) -> Found:
        def likeness(sheet: Sheet) -> tuple[int, bool, int]:
            words = [cell for cell in sheet.columns if cell.strip() and not NUMERIC.fullmatch(cell)]
            return len(self.held(sheet)), sheet.delimiter != " ", len(words)

        sheet = max(rows, key=likeness)
        kind = self.kind_of(sheet)
        if kind not in NEEDS and (ids := wide.header(rows, self.mapping)):
            if series := self.series_of(sheet):
                return Found(series, ids)
            if kind != "factors" and "member" not in named(ids.columns, ()):
                return Found(None, replace(ids, columns=(), unread=UNNAMED))
        return Found(kind, sheet if kind or not sheet.prose else replace(sheet, columns=()))

    def kind_of(self, sheet: Sheet) -> str | None:
        held = set(self.held(sheet))
        if {"id", "year_end"} <= held and held.intersection(ITEMS):
            return "accounts"
        if {"id", "date"} <= held and held.intersection(SERIES) and not held.intersection(ITEMS):
            return "prices"
        if "id" in held:
            described = held.intersection(LABELS + SECTORS)
            return "firms" if described and not held & {"date", "year_end", *ITEMS} else None
        factors = held.intersection(FACTORS)
        few = len(factors) < len(sheet.columns) < 20  # CMA and MOM are tickers too.
        return "factors" if factors - {"rf"} and few and not sheet.prose else None

    def series_of(self, sheet: Sheet) -> str | None:
        """What a wide sheet holds, by its name or its file's. A number may follow, where it is split."""
        titles = [
            text for each in wide.titles(sheet) for text in (each, re.sub(r"[\W_]*\d[\d\W_]*$", "", each))
        ]
        names = (name for title in titles for name in columns.resolve([title], self.mapping))
        return next((name for name in names if name in SERIES), None)

    def choose(self, found: list[Found], table: str) -> list[Found]:
        if table != "factors" and self.gap(found, table)[1]:
            raise InputError(self.refusal(found))
        return self.of(found, table)

    def of(self, found: list[Found], table: str) -> list[Found]:
        """A table's sheets, and then those of the firms that add to it."""
        kinds = [table, *SERIES] if table == "prices" else [table]
        wanted = {"prices": LABELS, "accounts": SECTORS}.get(table, [])
        main = [entry for entry in found if entry.kind in kinds]
        return main and main + [e for e in found if e.kind == "firms" and self.names(e).intersection(wanted)]

    def names(self, entry: Found) -> set[str]:
        return {"id", "date", str(entry.kind)} if entry.kind in SERIES else set(self.held(entry.sheet))

    def gap(self, found: list[Found], table: str) -> tuple[Sheet | None, list[list[str]]]:
        """What a table lacks, and in which long sheet. Prices may keep each series in a sheet of its own."""
        chosen = self.of(found, table)
        shared = {name for e in chosen if table == "prices" or e.kind == "firms" for name in self.names(e)}
        for entry in [entry for entry in chosen if entry.kind == table]:
            if absent := columns.lacking(table, shared | self.names(entry)):
                return entry.sheet, absent
        return None, columns.lacking(table, shared.union(*map(self.names, chosen)))

    def refusal(self, found: list[Found]) -> str:
        """Say what both tables lack, and propose the mapping that would supply it."""
        lines, mapping = [], dict(self.mapping)
        unknown = [entry.sheet for entry in found if entry.kind in (None, "firms") and entry.sheet.columns]
        titles = [wide.titles(entry.sheet)[0] for entry in found if entry.sheet.unread == UNNAMED]
        for table in ("accounts", "prices"):
            sheet, absent = self.gap(found, table)
            guessed = columns.guess([group for group in absent if group[0] in SERIES], titles)
            if (
                absent
                and not guessed
                and not self.of(found, table)
                and (sheet := self.nearest(table, unknown))
            ):
                unknown.remove(sheet)
                absent = columns.lacking(table, self.held(sheet))
            names = "; ".join(" or ".join(group) for group in absent)
            if sheet:
                taken = {header for name, header in self.held(sheet).items() if name not in (*LABELS, "date")}
                guessed |= columns.guess(absent, [header for header in sheet.columns if header not in taken])
                lines.append(f"{sheet} may hold the {table}, but has no column for: {names}.")
                lines.append(f"  Its headers are: {', '.join(filter(None, sheet.columns[:40]))}.")
            elif absent:
                lines.append(f"No file in data_dir holds {table} with: {names}.")
            for name, header in guessed.items():
                mapping[name] = list(dict.fromkeys([*mapping.get(name, []), header.strip()]))
        lines += [line for line in self.inventory(found, only_skipped=True) if not line.endswith(NO_TABLE)][
            :5
        ]
        if mapping == self.mapping:
            advice = "Add what is missing, or give your headers in plain.columns, as {id: Code}."
            return "\n".join([*lines, f"{advice} {GUIDE}"])
        return "\n".join(
            [*lines, f"{GUIDE} If this is right, put it in config.yaml:", columns.as_setting(mapping)]
        )

    def nearest(self, table: str, sheets: list[Sheet]) -> Sheet | None:
        """The sheet that would lack least of a table, were the guesses right."""

        def lack(sheet: Sheet, table: str = table) -> int:
            absent = columns.lacking(table, self.held(sheet))
            return len(absent) - len(columns.guess(absent, sheet.columns))

        fitting = [sheet for sheet in sheets if len(sheet.columns) >= len(NEEDS[table]) * 0.75]
        if table == "accounts":
            fitting = [sheet for sheet in fitting if lack(sheet) < 5 or lack(sheet, "prices")]
        return min(fitting, key=lambda sheet: (lack(sheet), -len(sheet.columns)), default=None)

    def inventory(self, found: list[Found], only_skipped: bool = False) -> list[str]:
        """What each sheet was taken for."""
        return [
            f"  {entry.sheet}: {entry.kind or f'skipped: {entry.sheet.unread or NO_TABLE}'}"
            for entry in found
            if not (only_skipped and entry.kind)
        ]
