"""`csci explain`, `csci screen` and `csci fund`: find the answer, and print it in the format asked for."""

import io
import logging
import sys
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

from csci.cli import formats
from csci.cli.explanation import explanation
from csci.cli.layout import Block, show
from csci.cli.listings import assessment, screening
from csci.cli.terminal import printable
from csci.common.notes import log
from csci.lookup.explain import explain
from csci.lookup.fund import assess
from csci.lookup.holdings import read_holdings
from csci.lookup.results import Results, latest_results
from csci.lookup.screen import screen
from csci.settings.load import load, read
from csci.settings.model import Settings


def configured() -> Settings:
    """This folder's settings say where results are and how to read files, never what a score is."""
    return load(read("config.yaml")) if Path("config.yaml").is_file() else load()


def answer(options: Namespace) -> None:
    log.addHandler(logging.NullHandler())  # The answer holds the notices, so they need not be logged too.
    results = Results(options.results or latest_results(configured().results_dir))
    blocks: Iterator[Block]
    if options.command == "explain":
        found = explain(results, options.firm, options.month)
        blocks, rows = explanation(found), None
    elif options.command == "screen":
        found = screen(results, options.month, options.min_score, options.standard, options.tilt)
        blocks, rows = screening(found, options.top), found["firms"]
    else:
        holdings = read_holdings(options.file, configured().files, needs_date=not options.month)
        found = assess(results, holdings, options.month)
        blocks, rows = assessment(found, options.top), found["holdings"]

    if isinstance(sys.stdout, io.TextIOWrapper):  # Files get UTF-8 on every system.
        sys.stdout.reconfigure(encoding=None if options.format == "text" else "utf-8", errors="replace")
    if options.format == "text":
        show(found, blocks)
    elif options.format == "json":
        print(formats.as_json(found))
    else:
        print(formats.as_csv(formats.fields(found) if rows is None else rows, found), end="")
        for line in found["marks"] + found["notices"]:
            print(printable(line), file=sys.stderr)
