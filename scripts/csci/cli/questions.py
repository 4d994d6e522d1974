"""`csci check`, `explain`, `screen`, `fund` and `trades`: find the answer, and print it as asked."""

import io
import logging
import re
import sys
from argparse import Namespace
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import pandas as pd

from csci.cli import formats, personal, trading
from csci.cli.checking import verdict_lines
from csci.cli.explanation import explanation
from csci.cli.layout import Block, qualifications, show
from csci.cli.listings import assessment, screening
from csci.common.errors import InputError
from csci.common.notes import log
from csci.common.text import printable
from csci.lookup import snapshot
from csci.lookup.check import NOT_FOUND, check, standard_of
from csci.lookup.directory import UnknownFirm
from csci.lookup.explain import explain
from csci.lookup.fund import assess
from csci.lookup.holdings import read_holdings
from csci.lookup.matching import typed
from csci.lookup.results import Answer, Results, latest_results
from csci.lookup.screen import screen
from csci.settings.load import load, read
from csci.settings.model import Files, Settings

FILE_ENDING = re.compile(r"(?i).*\.(csv|tsv|txt|xls[xm]?|ods|xml|html?|json|parquet|dta|zip|gz|bz2|xz)")
NO_RESULTS = (
    "There are no results here. Make them with `csci run`, give --results DIR, or for a firm today use "
    "`csci check TICKER`."
)
Reply = tuple[Answer, Iterator[Block], pd.DataFrame]  # the answer, its text, and its rows as CSV


def configured() -> Settings:
    """This folder's settings say where results are and how to read files and labels, and no more."""
    return load(read("config.yaml")) if Path("config.yaml").is_file() else load()


def file_options(options: Namespace) -> Files:
    files = configured().files
    return files.model_copy(update={"holdings_columns": files.holdings_columns | dict(options.column)})


def answer(options: Namespace) -> int:
    """Print the answer. The exit status is 1 if a ticker that was typed is unknown."""
    log.addHandler(logging.NullHandler())  # The answer holds the notices, so they need not be logged too.
    found, blocks, rows = checked(options) if options.command == "check" else looked_up(options)
    if isinstance(sys.stdout, io.TextIOWrapper):  # Files get UTF-8 on every system.
        sys.stdout.reconfigure(encoding=None if options.format == "text" else "utf-8", errors="replace")
    if options.format == "text":
        show(found, blocks, with_folder=options.command != "check")
    elif options.format == "json":
        print(formats.as_json(found))
    else:
        print(formats.as_csv(rows, found), end="")
        for line in qualifications(found):
            print(printable(line), file=sys.stderr)
    return int(options.command == "check" and not found["file"] and found["weights"][NOT_FOUND] > 0)


def looked_up(options: Namespace) -> Reply:
    folder = options.results or latest_results(configured().results_dir)
    if options.command == "explain":
        found = explained(folder, options)
        return found, explanation(found), formats.fields(found)
    if not folder:
        raise InputError(NO_RESULTS)
    results = Results(folder)
    if options.command == "screen":
        found = screen(results, options.month, options.min_score, options.standard, options.tilt)
        return found, screening(found, options.top), found["firms"]
    holdings = read_holdings(options.file, file_options(options), needs_date=not options.month)
    if options.command == "trades":
        from csci.lookup.trades import trades  # Its imports would double the time of every other answer.

        found = trades(results, holdings, options.mandate, options.value, configured(), options.month)
        return found, trading.orders(found, options.top), trading.as_rows(found)
    found = assess(results, holdings, options.month)
    return found, assessment(found, options.top), found["holdings"]


def explained(folder: Path | None, options: Namespace) -> Answer:
    """From the results here. A firm that they lack is explained as `csci check` last saw it."""
    problem = InputError(NO_RESULTS)
    if folder:
        try:
            return explain(Results(folder), options.firm, options.month)
        except UnknownFirm as unknown:
            problem = unknown
    for kept in [] if options.results else snapshot.kept(personal.home()):
        if (kept / "scores.parquet").is_file() and snapshot.is_sound(kept):
            with suppress(UnknownFirm):
                return explain(Results(kept), options.firm, options.month)
    raise problem


def is_file(argument: str) -> bool:
    """A file that happens to be called F does not hide Ford."""
    exists = False
    with suppress(OSError, RuntimeError):
        exists = Path(argument).expanduser().is_file() and not re.fullmatch("[A-Z]{1,5}", argument)
    return exists or bool(FILE_ENDING.fullmatch(argument))


def checked(options: Namespace) -> Reply:
    here, home = configured(), options.cache_dir or personal.home()
    holdings = None
    if any(map(is_file, options.firms)):
        if len(options.firms) > 1:
            raise InputError("Give `csci check` tickers, or one file of holdings, and not both or several.")
        path = Path(options.firms[0]).expanduser()
        holdings = read_holdings(path, file_options(options), needs_date=False, needs_weights=False)
        rows = holdings.rows
    else:
        names = [name.strip() for argument in options.firms for name in argument.split(",")]
        if not any(names):
            raise InputError("Give `csci check` a ticker, such as AAPL, or a file of holdings.")
        rows = typed(list(dict.fromkeys(name.upper() for name in names if name)))
    if options.results:
        taken = snapshot.from_results(Results(options.results), rows, home)
    else:
        from csci.lookup.downloads import from_sec  # The other commands need no web client.

        standard_of(options.standard, load(snapshot.NOW))  # before any download
        words = personal.own_settings().sector.words | here.sector.words
        taken = from_sec(rows, personal.connection(here.edgar, options.user_agent), home, words)
    found = check(taken, options.standard)
    found["file"] = holdings.name if holdings else None
    found["notices"] += holdings.notices if holdings else []
    return found, verdict_lines(found, bool(holdings)), found["firms"]
