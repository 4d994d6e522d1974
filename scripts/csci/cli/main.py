"""The `csci` command. Each subcommand imports only what it needs, so that it starts quickly."""

import argparse
import gc
import math
import os
import sys
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path

from csci.common.errors import InputError
from csci.common.text import printable

FORMATS = ("text", "json", "csv")


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    try:
        if arguments[:1] == ["run"]:  # Its options are Snakemake's, so argparse must not see them.
            from csci.cli.pipeline import run

            return run(arguments[1:])
        options = parser().parse_args(arguments)
        if options.command == "init":
            from csci.cli.pipeline import init

            return init()
        if options.command == "status":
            from csci.cli.status import show

            return show(options)
        if options.command in ("compare", "bundle"):
            from csci.cli.sharing import show_comparison, write_bundle

            return (show_comparison if options.command == "compare" else write_bundle)(options)
        gc.disable()  # Searching the libraries for garbage would add a seventh to the time.
        from csci.cli.questions import answer

        gc.freeze()
        gc.enable()
        status = answer(options)
        sys.stdout.flush()
        return status
    except InputError as error:
        print(printable(str(error)), file=sys.stderr)
        return 1
    except BrokenPipeError:  # as in `csci screen --format csv | head`
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130


def month(text: str) -> str:
    from csci.settings.model import as_month

    try:
        return as_month(text)
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None


def number(advice: str, high: float = math.inf, kind: type = float, low: float = 0) -> Callable[[str], float]:
    def convert(text: str) -> float:
        with suppress(ValueError):
            if low <= (value := kind(text)) <= high:
                return value
        raise argparse.ArgumentTypeError(f"give {advice}")

    return convert


def path(text: str) -> Path:
    return Path(text).expanduser()


def header(text: str) -> tuple[str, list[str]]:
    name, _, given = text.partition("=")
    if not given.strip():
        raise argparse.ArgumentTypeError("give a column and your header for it, as in ticker=Kod")
    return name.strip().lower(), [given]


def parser() -> argparse.ArgumentParser:
    root = argparse.ArgumentParser("csci", description="The Continuous Shariah Compliance Index.")
    commands = root.add_subparsers(dest="command", required=True, metavar="COMMAND")

    def command(name: str, purpose: str, default_month: str = "") -> argparse.ArgumentParser:
        sub = commands.add_parser(name, help=purpose, description=purpose, allow_abbrev=False)
        if default_month:
            sub.add_argument("--results", type=path, metavar="DIR", help="default: the latest scored here")
            sub.add_argument("--month", type=month, metavar="YYYY-MM", help=f"default: {default_month}")
            sub.add_argument("--format", choices=FORMATS, default="text")
        return sub

    check = command("check", "say whether stocks are compliant now, from the latest filings and prices")
    check.add_argument("firms", nargs="+", metavar="TICKER", help="tickers, or one file of holdings")
    check.add_argument(
        "--standard", type=str.lower, metavar="KEY", help="whose verdict leads; default: aaoifi"
    )
    check.add_argument("--results", type=path, metavar="DIR", help="use a run's data, and download nothing")
    check.add_argument("--format", choices=FORMATS, default="text")
    check.add_argument("--user-agent", metavar="TEXT", help="your name and email, for the SEC; remembered")
    check.add_argument("--cache-dir", type=path, metavar="DIR", help="default: your own cache folder")

    command("init", "write config.yaml, which shows every default as a comment")
    command("run", "run the pipeline in this folder; see `csci run --help`")
    status = command("status", "say which results are current, which are behind, and why")
    status.add_argument("--results", type=path, metavar="DIR", help="default: the one last run here")
    status.add_argument("--format", choices=("text", "json"), default="text")
    compare = command("compare", "show what differs between runs: settings, data, code, findings and numbers")
    compare.add_argument(
        "runs",
        nargs="*",
        type=path,
        metavar="RUN",
        help="folders or bundles; default: the last run and the one before",
    )
    compare.add_argument(
        "--exhibit",
        action="append",
        default=[],
        metavar="NAME",
        help="a table or figure, such as performance; may be repeated",
    )
    compare.add_argument("--format", choices=(*FORMATS, "latex"), default="text")
    bundle = command("bundle", "write one zip of all that may be shared, with no firm-level data")
    bundle.add_argument("file", type=path, metavar="OUT.zip")
    bundle.add_argument("--results", type=path, metavar="DIR", help="default: the one last run here")
    explain = command("explain", "explain one firm's score and verdicts", "the firm's latest")
    explain.add_argument("firm", metavar="TICKER", help="a ticker, permno:10104, gvkey:001690 or id:7113")

    screen = command("screen", "list a month's firms, with portfolio weights", "the latest")
    score, power = number("a score from 0 to 1", 1), number("a power from 0 to 100", 100)
    screen.add_argument("--min-score", type=score, metavar="SCORE", help="keep firms with at least this CSCI")
    screen.add_argument(
        "--standard",
        action="append",
        default=[],
        type=str.lower,
        metavar="KEY",
        help="keep firms that pass it, such as aaoifi; may be repeated",
    )
    screen.add_argument("--tilt", type=power, metavar="POWER", help="weight by market value x CSCI^POWER")

    fund = command("fund", "score what a fund holds", "the holdings' own")
    fund.add_argument("file", type=path, metavar="FILE", help="N-PORT or 13F XML, or a table of holdings")
    trades = command("trades", "list the trades from what is held to what a mandate holds", "the latest")
    trades.add_argument("file", type=path, metavar="HOLDINGS", help="a file of holdings, as for `fund`")
    trades.add_argument("--mandate", required=True, type=str.lower, metavar="KEY", help="such as early_exit")
    amount = number("an amount above 0, such as 1000000", 1e15, low=0.01)
    trades.add_argument(
        "--value", type=amount, default=1e6, metavar="AMOUNT", help="of the whole portfolio; default: 1000000"
    )
    for sub in (check, fund, trades):
        sub.add_argument(
            "--column",
            type=header,
            action="append",
            default=[],
            metavar="NAME=HEADER",
            help="say which column of the holdings is which, as in ticker=Kod; may be repeated",
        )
    for sub, rows in ((screen, 25), (fund, 10), (trades, 15)):
        count = number("a whole number", kind=int)
        sub.add_argument(
            "--top", type=count, default=rows, metavar="N", help=f"rows of text; default: {rows}"
        )
    return root
