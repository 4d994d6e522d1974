"""Save a folder of clean CSV exports again, in the ways that people and their software do."""

import gzip
import shutil
import zipfile
from pathlib import Path
from tempfile import TemporaryDirectory

import openpyxl
import pandas as pd

from csci.common.notes import Notes
from csci.reading.spellings import names_in
from csci.settings.load import load
from csci.sources.files import choice, folder, tables
from csci.sources.files.exports import AMOUNTS, CODES, DATES
from tests.files.sas import write_sas

DATES = DATES | {"dateff"}


def raw_tables(data_dir, only=choice.TABLES, notes=None, **settings):
    """What the rules make of a folder."""
    options, made = load({"files": settings}).files, {}
    with TemporaryDirectory() as results:
        found = folder.survey(str(data_dir), options, Path(results))
    for table in only:
        chosen = choice.choose(found, table)
        if table == "stocks":
            made["stocks"], made["delistings"] = tables.stocks(chosen, options, notes or Notes())
        else:
            made[table] = tables.other(table, chosen, options, notes or Notes())
    return made


def as_text(path):
    return pd.read_csv(path, dtype=str, keep_default_na=False)


def resave(source, target, way):
    target.mkdir(parents=True)
    for number, path in enumerate(sorted(source.iterdir())):
        if path.name.startswith("F-F"):
            shutil.copy(path, target)
        else:  # WRDS gives its exports random names.
            way(as_text(path), target / f"q{number}xk")
    return target


def among(frame, names):
    return [name for name in frame if name.lower() in names]


def days(column):
    return pd.to_datetime(column.str.replace("-", ""), format="%Y%m%d", errors="coerce")


def dated(frame, spelling):
    def spell(column):
        distinct = column.drop_duplicates()
        return column.map(
            dict(zip(distinct, days(distinct).dt.strftime(spelling).fillna(distinct), strict=True))
        )

    return frame.assign(**{name: spell(frame[name]) for name in among(frame, DATES)})


def grouped(frame, mark, separator):
    def spell(column):
        thousands = column.str.replace(r"^(-?\d{1,3})(\d{3})(?=\.|$)", r"\1_\2", regex=True)
        return thousands.str.replace(".", mark).str.replace("_", separator)

    return frame.assign(**{name: spell(frame[name]) for name in among(frame, AMOUNTS)})


def typed(frame, letters=False):
    """Numbers and dates as such. `letters` keeps the letters that stand for missing values."""
    frame = frame.astype(object).where(frame != "", None)
    for name in among(frame, AMOUNTS | CODES):
        letter = frame[name].str.isalpha().eq(True)
        numbers = frame[name].mask(letter).astype(float)
        frame[name] = frame[name].where(letter, numbers) if letters and letter.any() else numbers
    return frame.assign(**{name: days(frame[name].fillna("")) for name in among(frame, DATES)})


def text(suffix=".csv", change=lambda frame: frame, **options):
    return lambda frame, path: change(frame).to_csv(path.with_suffix(suffix), index=False, **options)


def untidy(frame, path):
    lines = frame.rename(columns=str.title).to_csv(index=False).splitlines()
    gap = ["", "," * (frame.shape[1] - 1), "  "]
    lines = ["Données WRDS, décembre", "", lines[0], *gap, *lines[1:9], *gap, lines[0], *lines[9:], *gap]
    path.write_bytes("\r\n".join([*lines, "Source: WRDS", ""]).encode("cp1252"))


def excel(frame, path):
    book = openpyxl.Workbook(write_only=True)
    book.create_sheet("Notes").append(["For the paper"])
    sheet, labels = (
        book.create_sheet("WRDS"),
        {name: label.title() for label, name in names_in("wrds").items()},
    )
    for row in [["Export"], [], [labels.get(name.lower(), name) for name in frame]]:
        sheet.append(row)
    frame = typed(frame, letters=True).astype(object)
    for row in frame.where(frame.notna(), None).itertuples(index=False):
        sheet.append(row)
    book.save(path.with_suffix(".xlsx"))


def stata(frame, path, version=118):
    frame = typed(frame)
    frame = frame.fillna(dict.fromkeys(frame.select_dtypes(object), ""))
    dates = dict.fromkeys(among(frame, DATES), "td")
    frame.to_stata(path.with_suffix(".dta"), write_index=False, convert_dates=dates, version=version)


def packed(way, suffix):
    def save(frame, path):
        way(frame, path)
        [saved] = path.parent.glob(f"{path.name}*")
        if suffix == ".gz":
            saved.with_name(saved.name + suffix).write_bytes(gzip.compress(saved.read_bytes(), 1))
        else:
            with zipfile.ZipFile(
                path.with_suffix(suffix), "w", zipfile.ZIP_DEFLATED, compresslevel=1
            ) as archive:
                archive.write(saved, f"export/{saved.name}")
                archive.writestr(f"__MACOSX/._{saved.name}", b"\0\5\x16\7")
        saved.unlink()

    return save


def split(frame, path):
    """Three overlapping parts, each saved its own way, out of order."""
    third = len(frame) // 3
    text(".csv.gz")(frame[2 * third :], path.with_name(f"{path.name} a"))
    parquet(frame[third - 5 : 2 * third], path.with_name(f"{path.name} b"))
    (path.parent / "années 90").mkdir(exist_ok=True)
    text(".txt", sep="\t")(frame[:third], path.parent / "années 90" / path.name)


def parquet(frame, path):
    typed(frame).to_parquet(path.with_suffix(".parquet"))


def sas(frame, path):
    write_sas(typed(frame, letters=True), path.with_suffix(".sas7bdat"))


WAYS = {
    "tabs, UTF-16, SAS dates": text(".txt", lambda f: dated(f, "%d%b%Y"), sep="\t", encoding="utf-16"),
    "UTF-8 mark, capitals, US dates, thousands": text(
        ".csv",
        lambda f: grouped(dated(f, "%m/%d/%Y"), ".", ",").rename(columns=str.upper),
        encoding="utf-8-sig",
    ),
    "semicolons, decimal commas, day first": text(
        ".csv", lambda f: grouped(dated(f, "%d.%m.%Y"), ",", "."), sep=";"
    ),
    "code page, title, empty rows, footer": untidy,
    "zip, ISO dates with times": packed(text(change=lambda f: dated(f, "%Y-%m-%d %H:%M:%S")), ".zip"),
    "split": split,
    "xlsx with labels": excel,
    "gzipped Stata": packed(stata, ".gz"),
    "zipped SAS": packed(sas, ".zip"),
    "parquet": parquet,
}
