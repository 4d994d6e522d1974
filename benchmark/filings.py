"""Time `edgar.tickers: all` at the real size, on sample filers that are multiplied and served on loopback.

Run it as `python -m benchmark.filings`. It needs 5 GB of disk, and no network.
"""

import argparse
import json
import os
import tempfile
import threading
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import urlsplit

from benchmark.pipeline import measure
from csci.common import store
from csci.common.locations import PIPELINE
from csci.sources.edgar import bulk

FILERS, LISTED, PEOPLE = 19_000, 6_000, 900_000  # Most profiles are of people and funds, with no facts.
STAND_IN = Path(__file__).parents[1] / "tests" / "edgar" / "stand_in"


class Packed(NamedTuple):
    deflated: bytes
    size: int
    crc: int


def pack(text: bytes) -> Packed:
    return Packed(zlib.compress(text, wbits=-15), len(text), zlib.crc32(text))


def write_zip(members: Iterable[tuple[int, Packed]], path: Path) -> None:
    """Members are copied in as they are: to compress each copy would take longer than the benchmark."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with path.open("wb") as file, zipfile.ZipFile(file, "w") as archive:
        for cik, (deflated, size, crc) in members:
            info = zipfile.ZipInfo(f"CIK{cik:010}.json")
            info.compress_type, info.header_offset = zipfile.ZIP_DEFLATED, file.tell()
            info.compress_size, info.file_size, info.CRC = len(deflated), size, crc
            file.write(info.FileHeader() + deflated)
            archive.filelist.append(info)
        archive.start_dir = file.tell()


def sample_filers(sample: Path) -> tuple[list[Packed], list[Packed]]:
    """The whole filers, which have quarterly reports, and the cut-down ones. A name will give the CIK."""
    whole, cut = list[Packed](), list[Packed]()
    with zipfile.ZipFile(sample / "companyfacts.zip") as archive:
        for name in archive.namelist():
            text = archive.read(name).replace(b'"cik"', b'"was"', 1)
            (whole if text.count(b'"10-Q"') > text.count(b'"10-K"') else cut).append(pack(text))
    return whole, cut


def profiles(sample: Path, filers: int, listed: int, people: int) -> Iterator[tuple[int, Packed]]:
    with zipfile.ZipFile(sample / "submissions.zip") as archive:
        filings = json.dumps(json.loads(archive.read(archive.namelist()[0]))["filings"]).encode() + b"}"
    tail, person = pack(filings), pack(b'{"name": "A person", "tickers": []}')
    for cik in range(1, filers + 1):
        exchange = "NYSE" if cik <= listed else "OTC"
        profile = {"cik": cik, "name": f"Firm {cik}", "sic": "3571", "tickers": [f"T{cik}"]}
        head = json.dumps(profile | {"exchanges": [exchange]})[:-1].encode() + b', "filings": '
        packer = zlib.compressobj(wbits=-15)
        deflated = packer.compress(head) + packer.flush(zlib.Z_FULL_FLUSH) + tail.deflated
        yield cik, Packed(deflated, len(head) + tail.size, zlib.crc32(filings, zlib.crc32(head)))
    yield from ((filers + n, person) for n in range(1, people + 1))


def build(sample: Path, site: Path, scale: float) -> None:
    """The two bulk files. Every second listed filer is a whole one."""
    filers, listed, people = (round(scale * count) for count in (FILERS, LISTED, PEOPLE))
    whole, cut = sample_filers(sample)
    kinds = {cik: whole if cik <= listed and cik % 2 else cut for cik in range(1, filers + 1)}
    facts = {cik: kind[cik // 2 % len(kind)] for cik, kind in kinds.items()}
    paths = [site / urlsplit(url).path[1:] for url in (bulk.FACTS, bulk.PROFILES)]
    write_zip(facts.items(), paths[0])
    write_zip(profiles(sample, filers, listed, people), paths[1])
    unpacked = sum(facts[cik].size for cik in range(1, listed + 1))
    print(
        f"{filers:,} filers in {sum(path.stat().st_size for path in paths) / 1e9:.2f} GB of zips. "
        f"{listed:,} are listed, and unpack to {unpacked / 1e9:.1f} GB."
    )


class Quiet(SimpleHTTPRequestHandler):
    def log_message(self, *_: Any) -> None:
        pass


def run(folder: Path, mirror: str, cores: int, prices: bool) -> None:
    edgar = {"tickers": "all", "user_agent": "Your Name you@example.org", "mirror": mirror, "price_pause": 0}
    config = {
        "source": "edgar",
        "edgar": edgar,
        "start": "2022-07",
        "end": "2023-06",
        "results_dir": "results",
    }
    (folder / "config.yaml").write_text(json.dumps(config))
    # Were the stand-in for yfinance passed over, the proxy would keep its requests on this server.
    os.environ |= {"https_proxy": mirror, "no_proxy": "127.0.0.1"}
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(STAND_IN), os.environ.get("PYTHONPATH")]))
    steps = {"Download, and find the listed": "edgar/submissions.zip", "Map": "accounts.parquet"}
    if prices:
        steps["Value, with a stand-in for Yahoo and no pause"] = "stocks.parquet"
    print(f"\n| On {cores} cores | Seconds | Peak MB, all processes |\n|---|--:|--:|")
    for step, target in steps.items():
        command = [f"results/raw/{target}", "-s", str(PIPELINE / "Snakefile"), "--cores", str(cores)]
        seconds, megabytes = measure(["snakemake", *command], folder)
        print(f"| {step} | {seconds:.0f} | {megabytes:,.0f} |", flush=True)
    ciks = store.read(folder / "results/raw/accounts.parquet", ["cik"])["cik"]
    print(f"\n{len(ciks):,} years of {ciks.nunique():,} filers were mapped.")
    print("map_filings", (folder / "results/logs/map_filings.log").read_text("utf-8").split(" INFO ")[-1])


def main() -> None:
    shared = os.environ.get("CSCI_TEST_DATA")
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "sample",
        type=Path,
        nargs="?" if shared else None,
        default=shared and Path(shared, "open-data", "edgar"),
        help="a folder with a small companyfacts.zip and submissions.zip; by default, that in CSCI_TEST_DATA",
    )
    parser.add_argument("--scale", type=float, default=1, help="the share of the real size, such as 0.05")
    parser.add_argument("--cores", type=int, default=os.cpu_count())
    parser.add_argument("--prices", action="store_true", help="also value the firms")
    given = parser.parse_args()
    with tempfile.TemporaryDirectory(prefix="csci-filings-") as folder:
        build(given.sample, site := Path(folder, "site"), given.scale)
        with ThreadingHTTPServer(("127.0.0.1", 0), partial(Quiet, directory=str(site))) as server:
            threading.Thread(target=server.serve_forever, daemon=True).start()
            try:
                run(Path(folder), f"http://127.0.0.1:{server.server_port}", given.cores, given.prices)
            except SystemExit:  # The folder that the message names is about to go.
                print(Path(folder, "output.txt").read_text("utf-8"))
                raise
            finally:
                server.shutdown()


if __name__ == "__main__":
    main()
