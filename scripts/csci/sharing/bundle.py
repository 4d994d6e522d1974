"""One zip of all that may be shared. A file goes in only if it is current and on our list."""

import getpass
import json
import os
import re
import zipfile
from collections.abc import Collection
from contextlib import chdir, suppress
from dataclasses import asdict
from pathlib import Path
from tempfile import TemporaryDirectory

import jinja2
import markupsafe
import pyarrow.parquet as pq
import yaml

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.exhibits.alphabets import escape
from csci.exhibits.catalogue import BUILDABLE
from csci.pipeline import previous, receipts, status
from csci.pipeline.request import Request
from csci.replication.findings import FINDINGS
from csci.report.provenance import changed_settings, versions
from csci.settings.switches import marks
from csci.sharing.changes import outcomes
from csci.sharing.opened import NUMBERS, TABLES, Figures, figures

SIGNATURE = b"csci bundle, format 1"  # the zip's comment
DOCUMENTS = ["report.html", "paper.pdf", "latex"]
WITHHELD = "withheld"
LOCAL_PATH = re.compile(r"(?<![\w/:.])(?:~|[A-Za-z]:)?(?:[/\\][\w.-]*\w){2,}")
USAGE = re.compile(r"used ([\d.]+) s of processor time and (\d+) MB")


def write(results: Path, out: Path) -> list[str]:
    """Write the bundle. The lines to show say what it holds, and what was left out."""
    require_free(out)
    run, now = figures(results, str(results)), status.Status(results)
    behind = now.behind() if now.last else {}
    if not run.whole or NUMBERS in behind:
        raise InputError(
            f"{results} has no current {NUMBERS}, so a bundle would mislead. "
            "Run the pipeline to its end: `csci status` gives the command."
        )
    # A user's own factors may be licensed.
    names = [
        name for name in TABLES if name != "raw/factors.parquet" or run.notes.settings["source"] != "plain"
    ]
    names += [*(file for exhibit in BUILDABLE.values() for file in exhibit.files), *DOCUMENTS]
    unfit = [name for name in names if name in behind or name in now.left_over()]
    files = {
        file: (results / file).read_bytes()
        for name in names
        if name not in unfit
        for file in now.receipt(name).get("content", [name])
        if (results / file).is_file()
    }
    said = [f"Left out, as out of date or edited: {status.in_brief(unfit)}."] if unfit else []
    if private := private_words(results, run.notes):
        said.append(f"Withheld from warnings, file names and the data's description: {'; '.join(private)}.")
        clean = without(private, files)
        if "paper.pdf" in files.keys() - clean:
            said.append("paper.pdf may show that, so only its source goes in.")
        files = clean | without(private, descriptions(run, results, clean))
    else:
        files |= descriptions(run, results, files)
    try:
        with store.atomic(out) as partial, zipfile.ZipFile(partial, "w") as bundle:
            bundle.comment = SIGNATURE
            for name in sorted(files):  # With no dates, the same results give the same bytes.
                bundle.writestr(zipfile.ZipInfo(name), files[name], zipfile.ZIP_DEFLATED)
    except OSError as error:
        raise InputError(f"Cannot write {out}: {error.strerror}. Name another place.") from None
    lacking = [] if "report.html" in files else ["It has no report: `csci run` with no target makes one."]
    size = out.stat().st_size / 1e6
    return [
        f"Wrote {out}: {len(files)} files from {results}, {size:.1f} MB.",
        *said,
        *lacking,
        *marks(run.notes.settings),
    ]


def require_free(out: Path) -> None:
    with suppress(OSError, zipfile.BadZipFile), zipfile.ZipFile(out) as earlier:
        if earlier.comment == SIGNATURE:
            return
    if out.exists():
        raise InputError(
            f"{out} is there already, and is not a bundle. Name another file, such as study.zip."
        )


def descriptions(run: Figures, results: Path, files: Collection[str]) -> dict[str, bytes]:
    """The README, the settings to run again with, and what the results were made from."""
    changed = {key: value for key, value, _ in changed_settings(run.notes)}
    logs = (path.read_text("utf-8", "replace") for path in results.glob("logs/**/*.log"))
    usage = [(float(seconds), int(memory)) for log in logs for seconds, memory in USAGE.findall(log)]
    csci = {name: version for name, version in versions().items() if name in ("csci", "Git commit")}
    record = {
        "format": 1,
        **run.origin,
        "bundled_by": csci,
        "settings": run.notes.settings,
        "inputs": run.notes.inputs,
    }
    template = jinja2.Template(Path(__file__).with_name("README.jinja").read_text("utf-8"), trim_blocks=True)
    readme = template.render(
        record,
        marks=marks(run.notes.settings),
        notices=[*map(run.notes.fact, run.notes.notices)],
        outcomes={FINDINGS.get(key, key): outcome for key, outcome in outcomes(run).items()},
        usage=usage,
        listed=any(exhibit == "official_lists" for exhibit, _, _ in run.values),
        exhibits=[exhibit for exhibit in BUILDABLE.values() if exhibit.files[0] in files],
        files=files,
    )
    return {
        "README.md": f"{readme}\n".encode(),
        "settings.yaml": yaml.safe_dump(
            changed, allow_unicode=True, default_flow_style=None, sort_keys=False
        ).encode(),
        previous.ORIGIN: json.dumps(record, indent=1, ensure_ascii=False).encode(),
    }


def private_words(results: Path, notes: Notes) -> list[str]:
    """The firms' names, logins and paths in the notes, through which alone such text can reach a result."""
    described = notes.settings.get("data_description") or ""
    free = "\n".join(
        [*notes.notices, *notes.gaps.values(), *(each["name"] for each in notes.inputs), described]
    )
    words = {
        os.environ.get("PGUSER"),
        str(Path.home()),
        str(results.resolve().parent),
        *LOCAL_PATH.findall(free),
    }
    with suppress(OSError, KeyError):
        words.add(getpass.getuser())
    last = receipts.read(results, receipts.LAST_RUN)
    with suppress(OSError, KeyError, TypeError, InputError), chdir(results / last["home"]):
        used = Request(*last["given"]).settings()
        words |= {
            used.wrds.username,
            used.edgar.user_agent,
            *re.findall(r"\S+@\S+", used.edgar.user_agent or ""),
        }
        words |= {
            str(Path(each).expanduser().resolve()) for each in (".", used.data_dir, used.cache_dir) if each
        }
    if (results / "scores.parquet").exists():
        words |= set(pq.read_table(results / "scores.parquet", columns=["name"])["name"].unique().to_pylist())
    found = [word for word in words if word and len(word) > 2 and word in free and whole([word]).search(free)]
    return sorted(found, key=lambda word: (-len(word), word))


def whole(words: Collection[str]) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{'|'.join(map(re.escape, words))})(?![^\W_])")


def without(private: list[str], files: dict[str, bytes]) -> dict[str, bytes]:
    """The files with those words replaced, however each format spells them. A PDF cannot be changed."""
    spelt = [(word, escape(word), str(markupsafe.escape(word)), json.dumps(word)[1:-1]) for word in private]
    pattern, kept = whole([each for spellings in spelt for each in spellings]), dict(files)
    for name, content in files.items():
        if name in TABLES:
            with TemporaryDirectory() as folder:
                (path := Path(folder, "table.parquet")).write_bytes(content)
                notes = pattern.sub(WITHHELD, json.dumps(asdict(store.read_notes(path))))
                store.write(store.read(path), path, Notes(**json.loads(notes)))
                kept[name] = path.read_bytes()
        elif not name.endswith((".pdf", ".png", ".ttf")):
            kept[name] = pattern.sub(WITHHELD, content.decode("utf-8", "surrogateescape")).encode(
                "utf-8", "surrogateescape"
            )
    sources = [name for name in files if name.startswith("latex/")]
    if not sources or any(kept[name] != files[name] for name in sources):
        kept.pop("paper.pdf", None)
    return kept
