"""Revenue by line: of the ways in which a filing splits its revenue, the one that shows most to screen.

Segments, products and customers each split the same revenue, so they are never added. A line is split further
only by parts that add up to it, and only if that shows more.
"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations, islice
from typing import NamedTuple

from csci.common import activities
from csci.common.activities import DOUBTFUL, FINANCE, PROHIBITED, Activity, in_words
from csci.sources.edgar.inline import Fact
from csci.sources.edgar.mapping import Found

# Tags that can be a line of revenue, and of those the ones that a filer splits along an axis.
REVENUE = re.compile(
    r"Revenue|Sales|Premiums?Earned|(Interest|Investment|Lease|Fee|Dividend|Rental)Income|Fees$"
)
SPLIT_BY_AXIS = re.compile(r"(Total|Net|Segment|Operating)*(Revenue|Sales)|.*(Revenues?|Sales)(Net)?$")
WHOLE_REVENUE = re.compile(r"Revenues$|RevenueFromContract|SalesRevenue")  # whose members need not add up
NOT_REVENUE = re.compile(
    r"Cost|Expense(?<!NetOfInterestExpense)|Tax(?<!AssessedTax)|Deferred|Liabilit|Asset|Disposal|Proceeds|"
    r"Payments(For|To)|Gain|Increase|Intersegment|ProForma|Acquiree|Obligation|Marketing$|Allowance|Nonoperating"
)
BUSINESS_AXIS = re.compile(r"Product|[Ss]egment|Revenue|Market|Customers|Brand|Business(Group|Line|Unit)")
OTHER_AXIS = re.compile(r"Geograph|Disposal")
GENERIC = re.compile(r"((total|net|external|segment|operating|revenues?|sales)\W*)*", re.IGNORECASE)
NOTE = re.compile(r"\s*\((Notes? [^)]*|\w)\)|:$")
CONSOLIDATION = "ConsolidationItemsAxis"
REST, ELIMINATIONS = "Other revenue", "Sales between lines"
MOST_LINES, MOST_TRIED, DEPTH = 40, 10, 3
MOST_WORK = 1000  # lines, and splits of one line, that are tried
MOST_OVERLAP = 1.5  # times revenue: segments hold their sales to each other
LOOSE = 0.8  # Lines that need a remainder or eliminations count for this much beside those that add up.
Members = tuple[tuple[str, str], ...]


class Line(NamedTuple):
    label: str
    value: float
    tag: str = ""  # or none, for a row of an untagged table and for a remainder
    members: Members = ()
    activity: Activity = Activity()


Split = list[Line]


def share(lines: Sequence[Line], status: str) -> float:
    whole = sum(line.value for line in lines if line.value > 0)
    return sum(line.value for line in lines if line.value > 0 and line.activity.status == status) / (
        whole or 1
    )


def shown(lines: Sequence[Line]) -> tuple[float, float]:
    """How much of its revenue a split shows to be prohibited, and how much doubtful."""
    return round(share(lines, PROHIBITED), 4), round(share(lines, DOUBTFUL), 4)


def from_tags(figures: Found, words: Mapping[str, str]) -> Split:
    """The lines that have tags of their own, which company facts hold too."""
    if "sale" not in figures:
        return []
    lines, left = [], figures["sale"].value
    for entry, label in {"premiums": "Insurance premiums", "lending_revenue": "Lending revenue"}.items():
        if entry in figures and 0 < figures[entry].value <= left:
            value, parts = figures[entry]
            lines.append(Line(label, value, parts[0][0], (), activities.classify(label, words)))
            left -= value
    if "premiums" not in figures and "unearned_premiums" in figures:  # It insures, under a tag of its own.
        label, (value, parts) = "Unearned premiums, in place of those earned", figures["unearned_premiums"]
        if 0 < value <= left:
            lines.append(
                Line(label, value, parts[0][0], (), activities.softened(activities.classify(label, words)))
            )
            left -= value
    return [*lines, Line(REST, left)] if lines else []


def interest_in(lines: Sequence[Line], figures: Found) -> float:
    """The interest that is also a prohibited line. The lines can be of fewer months than the figures."""
    lent = [line for line in lines if line.activity.status == PROHIBITED and line.activity.sic in FINANCE]
    tags = {line.tag for line in lent}
    tagged = sum(value for tag, value in figures["interest_income"].parts if tag.split()[0] in tags)
    inside = max(tagged, figures["interest_in_revenue"].value if "interest_in_revenue" in figures else 0)
    whole = sum(line.value for line in lines if line.value > 0)
    return min(inside, figures["sale"].value * sum(max(line.value, 0) for line in lent) / (whole or 1))


def same(parts: float, total: float) -> bool:
    """Whether a sum of rounded parts is a total: within two of the units in which it seems printed."""
    unit = next((unit for unit in (1e6, 1e5, 1e3, 1) if total % unit == 0), 0.1)
    return abs(parts - total) <= min(2 * unit, 0.002 * abs(total))


def without_subtotals(lines: Sequence[Line]) -> Iterator[Split]:
    """After each line, those so far, less any that is the sum of the lines just before or after it."""
    groups: list[Split] = []  # each stands for a line, or for a subtotal by its parts

    def total(some: Sequence[Split]) -> float:
        return sum(line.value for group in some for line in group)

    for line in filter(lambda line: line.value, lines):
        starts = range(len(groups) - 2, -1, -1)
        start = next((n for n in starts if same(total(groups[n:]), line.value)), None)
        if start is not None:
            groups[start:] = [[part for group in groups[start:] for part in group]]
        else:
            groups.append([line])
        for n in range(len(groups) - 3, -1, -1):
            if (
                n < len(groups) - 2
                and len(groups[n]) == 1
                and same(total(groups[n + 1 :]), groups[n][0].value)
            ):
                groups[n:] = [[part for group in groups[n + 1 :] for part in group]]
        yield [line for group in groups for line in group]


def runs(lines: Sequence[Line]) -> Iterator[Split]:
    """Each run from the first line: without subtotals, and as it is, since a line can be a sum by chance."""
    lines = [line for line in lines[:MOST_LINES] if line.value]
    for count, parts in enumerate(without_subtotals(lines), 1):
        yield from (lines[:count], parts)


def adds_up(lines: Sequence[Line], amount: float) -> bool:
    return len(lines) > 1 and same(sum(line.value for line in lines), amount)


def above(rows: Sequence[Line], amount: float) -> Iterator[Split]:
    """The runs of rows that stand just above an amount, and add up to it."""
    for place in [n for n, row in enumerate(rows) if row.value == amount][:MOST_LINES]:
        yield from (run[::-1] for run in runs(rows[:place][::-1]) if adds_up(run, amount))


def along_axis(lines: Split, amount: float) -> Iterator[Split]:
    """Members of one axis that add up: a run on the page, or else any few. Or all, with a remainder."""
    lines = [line for line in lines[: 2 * MOST_LINES] if line.value]
    tried = (run for n in range(len(lines)) for run in runs(lines[n:]))
    found = [run for run in tried if adds_up(run, amount) and len({line.members for line in run}) == len(run)]
    distinct = list({line.members: line for line in reversed(lines)}.values())[::-1]
    if not found and len(distinct) <= MOST_TRIED:
        subsets = (some for n in range(len(distinct)) for some in combinations(distinct, n + 1))
        found = [list(some) for some in subsets if adds_up(some, amount)]
    yield from found
    parts = [line for line in distinct if not same(line.value, amount)] or distinct[:1]
    if not found and parts and WHOLE_REVENUE.match(parts[0].tag):
        if sum(line.value for line in parts) > amount:
            *_, parts = without_subtotals(parts[:MOST_LINES])
        left = amount - sum(line.value for line in parts)
        if amount - left <= MOST_OVERLAP * amount:
            yield [*parts, Line(REST if left > 0 else ELIMINATIONS, left)] if left else parts


def columns_of(tables: Sequence[list[list[str]]]) -> Iterator[Split]:
    """Each column of figures, in the tables that speak of revenue."""
    for table in tables:
        if any(re.search("revenue|sales", row[0], re.IGNORECASE) for row in table):
            columns = defaultdict(list)
            for label, *cells in table:
                for place, value in enumerate(n for n in map(number_in, cells) if n is not None):
                    columns[place].append(Line(label, value))
            yield from columns.values()


def number_in(cell: str) -> float | None:
    if found := re.fullmatch(r"\$? ?([-(]?) ?\$?(\d[\d,]{0,20}(?:\.\d+)?|[—–-]) ?\)?", cell):
        size = float(re.sub("[—–-]", "0", found[2]).replace(",", ""))
        return -size if found[1] else size
    return None


def business_of(fact: Fact) -> Members:
    """A fact's members, but for the one that only says that it is a segment's."""
    return tuple(pair for pair in fact.members if pair[1] != "OperatingSegments")


def over_regions(flows: Sequence[Fact]) -> list[Fact]:
    """The facts, and the sum of each line that is given only by region."""
    given = {(fact.tag, fact.members) for fact in flows}
    regions: dict[tuple[str, Members], dict[Members, Fact]] = defaultdict(dict)
    for fact in flows:
        others = tuple(pair for pair in fact.members if "Geograph" not in pair[0])
        if others and (fact.tag, others) not in given:
            regions[fact.tag, others].setdefault(fact.members, fact)
    sums = []
    for (_, members), own in regions.items():
        facts = list(own.values())[:MOST_LINES]
        *_, parts = [], *without_subtotals([Line("", fact.value) for fact in facts])
        sums.append(facts[0]._replace(members=members, label="", value=sum(part.value for part in parts)))
    return [*flows, *sums]


class Splitter:
    def __init__(self, flows: Sequence[Fact], tables: Sequence[list[list[str]]], words: Mapping[str, str]):
        """`flows` are the facts of the filing's own period, in dollars."""
        self.words, self.tagged, self.known = words, list[Line](), dict[tuple[Line, int], Split]()
        # By the members that they share, the lines of each further axis, tag and stage of consolidation
        self.axes: dict[Members, dict[tuple[str, ...], Split]] = defaultdict(lambda: defaultdict(list))
        for fact in over_regions(flows):
            members = tuple(pair for pair in business_of(fact) if pair[0] != CONSOLIDATION)
            by_business = all(
                BUSINESS_AXIS.search(axis) and not OTHER_AXIS.search(axis) for axis, _ in members
            )
            if by_business and REVENUE.search(fact.tag) and not NOT_REVENUE.search(fact.tag):
                stage = dict(fact.members).get(CONSOLIDATION, "")
                label = "Corporate" if stage.startswith("Corporate") and not members else fact.label
                line = Line(label, fact.value, fact.tag, members)
                self.tagged.append(line)
                if SPLIT_BY_AXIS.match(fact.tag) and not stage.startswith(("Intersegment", "Consolidation")):
                    for axis, _ in members:
                        shared = tuple(pair for pair in members if pair[0] != axis)
                        self.axes[shared][axis, fact.tag, stage].append(line)
        self.columns: dict[float, list[Split]] = defaultdict(list)  # by each figure in them
        for column in columns_of(tables):
            for value in {row.value for row in column}:
                self.columns[value].append(column)

    def splits(self, whole: Line, is_all: bool) -> Iterator[Split]:
        for lines in self.axes.get(whole.members, {}).values() if whole.members or is_all else ():
            yield from (self.named(split) for split in along_axis(lines, whole.value))
        yield from (self.named(split) for split in above(self.tagged, whole.value))
        for unit in (1e6, 1e3, 1):
            for column in self.columns.get(printed := round(whole.value / unit, 3), []):
                for rows in above(column, printed):
                    split = self.named([row._replace(value=round(row.value * unit)) for row in rows])
                    if any(shown(split)):  # An untagged table may as well be by country.
                        yield split

    def named(self, split: Split) -> Split:
        """Label and class the lines. Where the members head the columns, the rows' text is no label."""
        labels = [line.label for line in split]
        uses = Counter(member for line in split for member in line.members)
        beside = [" ".join([line.label, *dict(line.members).values()]) for line in split]

        def classed(line: Line, *names: str) -> Line:
            return line._replace(activity=activities.classify(line.label, self.words, *names, beside=beside))

        lines = []
        for line in split:
            own = [pair[1] for pair in line.members if uses[pair] == 1]
            is_label = labels.count(line.label) == 1 and not GENERIC.fullmatch(line.label)
            name = in_words(" ".join(own or [pair[1] for pair in line.members if uses[pair] < len(split)]))
            label = line.label if is_label else name or line.label or in_words(line.tag)
            lines.append(classed(line._replace(label=NOTE.sub("", label)), *own, line.tag))
        # A line is also what its segment is, unless another line of the segment is the prohibited part.
        parted = {pair for line in lines if line.activity.status == PROHIBITED for pair in line.members}
        hints = {pair for pair in parted if activities.classify(pair[1], self.words).status != PROHIBITED}
        return [
            classed(
                line, line.tag, *(pair[1] for pair in line.members if uses[pair] == 1 or pair not in hints)
            )
            for line in lines
        ]

    def best(self, whole: Line, depth: int = 0) -> Split:
        """A line's parts, each split in its turn. Of splits that show as much, the finest that adds up."""
        if (
            whole.activity.status == PROHIBITED
            or whole.value <= 0
            or depth == DEPTH
            or len(self.known) > MOST_WORK
        ):
            return [whole]
        if (whole, depth) not in self.known:
            ranked = [((*merit([whole], 1), False, 0, 0), [whole])]
            for split in dict.fromkeys(map(tuple, islice(self.splits(whole, depth == 0), MOST_WORK))):
                lines = [part for line in split for part in self.best(line, depth + 1)]
                loose = int(split[-1].label == REST and not split[-1].tag) + sum(
                    line.value < 0 for line in lines
                )
                if depth == 0 or shown(lines) > shown([whole]):
                    merits = *merit(lines, LOOSE if loose else 1), True, -loose, 2 * len(split) - len(lines)
                    ranked.append((merits, lines))
            _, lines = max(ranked, key=lambda each: each[0])
            if depth and lines != [whole]:
                lines = [n._replace(label=": ".join(dict.fromkeys([whole.label, n.label]))) for n in lines]
            self.known[whole, depth] = lines
        return self.known[whole, depth]


def merit(lines: Sequence[Line], weight: float) -> tuple[int, ...]:
    return tuple(int(200 * weight * part) for part in shown(lines))  # in half points


def from_filing(
    revenue: float, flows: Sequence[Fact], tables: Sequence[list[list[str]]], words: Mapping[str, str]
) -> Split:
    lines = Splitter(flows, tables, words).best(Line("Revenue", revenue))
    return lines if len(lines) > 1 or lines[0].members else []
