"""Tell the plain tables by their headers. The Snakefile runs this, so it needs only the standard library."""

from dataclasses import dataclass, replace

from csci.common.errors import InputError
from csci.common.text import some
from csci.reading.parts import Part
from csci.reading.sheets import NUMERIC, Sheet, named, top_rows
from csci.reading.spellings import check_names
from csci.settings.model import Files
from csci.sources.files.folder import NO_TABLE, Found
from csci.sources.plain import columns, wide
from csci.sources.plain.columns import CONTROLS, FACTORS, ITEMS, LABELS, NEEDS, SECTORS, SERIES, Mapping

GUIDE = "docs/plain.md lists the columns."


@dataclass
class Choice:
    """A sheet's kind is prices, accounts, factors, firms (which has no dates), or wide.

    Its headers are kept as they are written.
    """

    mapping: Mapping

    def held(self, sheet: Sheet) -> dict[str, str]:
        return columns.resolve(sheet.columns, self.mapping)

    def recognise(self, part: Part, options: Files) -> list[Found]:
        check_names(self.mapping, columns.NAMES, "plain.columns", "{market_value: Mkt Cap}")
        return [self.table_in(rows) for rows in top_rows(part, options)]

    def table_in(self, rows: list[Sheet]) -> Found:
        def likeness(sheet: Sheet) -> tuple[int, bool, int]:
            words = [cell for cell in sheet.columns if cell.strip() and not NUMERIC.fullmatch(cell)]
            return len(self.held(sheet)), sheet.delimiter != " ", len(words)

        sheet = max(rows, key=likeness)
        kind = self.kind_of(sheet)
        listed = "member" in named(sheet.columns, ())
        spread = None if kind in NEEDS or listed else wide.recognise(rows, self.mapping)
        if spread and (spread.kind or kind != "factors"):
            return spread
        return Found(kind, sheet if kind or not sheet.prose else replace(sheet, columns=()))

    def kind_of(self, sheet: Sheet) -> str | None:
        held = set(self.held(sheet))
        if {"id", "year_end"} <= held and held.intersection(ITEMS | CONTROLS):
            return "accounts"
        if {"id", "date"} <= held and held.intersection(SERIES) and not held.intersection(ITEMS):
            return "prices"
        if "id" in held:
            described = held.intersection([*LABELS, *SECTORS, "currency"])
            return "firms" if described and not held & {"date", "year_end", *ITEMS} else None
        factors = held.intersection(FACTORS)
        few = len(factors) < len(sheet.columns) < 20  # CMA and MOM are tickers too.
        return "factors" if factors - {"rf"} and few and not sheet.prose else None

    def choose(self, found: list[Found], table: str) -> list[Found]:
        if table != "factors" and self.gap(found, table)[1]:
            raise InputError(self.refusal(found))
        return self.of(found, table)

    def of(self, found: list[Found], table: str) -> list[Found]:
        """A table's sheets, and then those of the firms that add to it."""
        kinds = [table, "wide"] if table == "prices" else [table]
        wanted = {"prices": [*LABELS, "currency"], "accounts": SECTORS}.get(table, [])
        main = [entry for entry in found if entry.kind in kinds]
        return main and main + [e for e in found if e.kind == "firms" and self.names(e).intersection(wanted)]

    def names(self, entry: Found) -> set[str]:
        return (
            {"id", "date", *(role.name for role in entry.roles)}
            if entry.roles
            else set(self.held(entry.sheet))
        )

    def gap(self, found: list[Found], table: str) -> tuple[Sheet | None, list[list[str]]]:
        """What a table lacks, and in which long sheet. Each series or statement may have its own."""
        chosen = self.of(found, table)
        sheet = next((entry.sheet for entry in chosen if entry.kind == table), None)
        absent = columns.lacking(table, (name for entry in chosen for name in self.names(entry)))
        return sheet if absent else None, absent

    def refusal(self, found: list[Found]) -> str:
        """Say what both tables lack, and propose the mapping that would supply it."""
        lines, mapping = [], dict(self.mapping)
        unknown = [entry.sheet for entry in found if entry.kind in (None, "firms") and entry.sheet.columns]
        fields = [role.field for entry in found for role in entry.roles if role.field and not role.is_read]
        titles = [title for entry in found for title in entry.titles if title not in SERIES] + fields
        for table in ("accounts", "prices"):
            sheet, absent = self.gap(found, table)
            guessed = columns.guess([group for group in absent if group[0] in SERIES], titles)
            mapping |= {name: [*mapping.get(name, []), title] for name, title in guessed.items()}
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
                lines.append(f"{sheet} may hold the {table}, but has no column for: {names}.")
                lines.append(f"  Its headers are: {', '.join(filter(None, sheet.columns[:40]))}.")
                lines += self.propose(sheet, absent, guessed, mapping)
                for other in [
                    entry.sheet for entry in self.of(found, table) if entry.kind == table
                ] + unknown:
                    items = [group for group in absent if group[0] in ITEMS and group[0] not in guessed]
                    if other != sheet and (more := columns.guess(items, other.columns)):
                        lines.append(f"  {other} may hold the {', '.join(more)}.")
                        keys = columns.lacking(table, self.held(other))
                        keys = [group for group in keys if group[0] in ("id", "year_end")]
                        lines += self.propose(other, keys + [[name] for name in more], guessed, mapping)
            elif absent:
                lines.append(f"No file in data_dir holds {table} with: {names}.")
        if fields and absent:  # of the prices, which came last
            lines.append(f"  Of the several columns for each firm, these are not read: {some(fields)}.")
        lines += [line for line in self.inventory(found, only_skipped=True) if not line.endswith(NO_TABLE)][
            :5
        ]
        if mapping == self.mapping:
            advice = "Add what is missing, or give your headers in plain.columns, as {id: Code}."
            return "\n".join([*lines, f"{advice} {GUIDE}"])
        return "\n".join(
            [*lines, f"{GUIDE} If this is right, put it in config.yaml:", columns.as_setting(mapping)]
        )

    def propose(
        self, sheet: Sheet, absent: list[list[str]], guessed: dict[str, str], mapping: Mapping
    ) -> list[str]:
        """Add a sheet's likely headers to `guessed` and `mapping`. The lines tell of items in parts."""
        taken = {header for name, header in self.held(sheet).items() if name not in (*LABELS, "date")}
        free = [header for header in sheet.columns if header not in taken]
        guessed |= (new := columns.guess(absent, free))
        mapping |= {name: list(dict.fromkeys([*mapping.get(name, []), new[name].strip()])) for name in new}
        parts = {
            name: columns.parts_of(name, free) for name, *_ in absent if name in ITEMS and name not in new
        }
        return [
            f"  Only parts of {name} are there ({', '.join(each)}). Add a column {name} that sums all of it."
            for name, each in parts.items()
            if each
        ]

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
            f"  {entry.sheet}: {self.title(entry)}" for entry in found if not (only_skipped and entry.kind)
        ]

    def title(self, entry: Found) -> str:
        series = [name for name in SERIES if entry.roles and name in self.names(entry)]
        return ", ".join(series) or entry.kind or f"skipped: {entry.sheet.unread or NO_TABLE}"
