"""The tables that a folder can hold, and the columns that tell them apart."""

from dataclasses import dataclass

from csci.common.errors import InputError
from csci.reading.sheets import Sheet
from csci.reading.spellings import names_in


@dataclass(frozen=True)
class Kind:
    title: str
    keys: list[str]  # A sheet without these is another table.
    needed: list[str]
    optional: list[str]
    crsp: str = ""  # the format

    @property
    def columns(self) -> list[str]:
        return [*self.keys, *self.needed, *self.optional]


def kind(title: str, keys: str, needed: str, optional: str = "", crsp: str = "") -> Kind:
    return Kind(title, keys.split(), needed.split(), optional.split(), crsp)


FORMAT = "indfmt datafmt popsrc consol curcd"
LINK = "linktype linkprim linkdt linkenddt"
LEGACY_CODES = "shrcd exchcd siccd"
CIZ_CODES = (
    "sharetype securitytype securitysubtype usincflg issuertype primaryexch conditionaltype "
    "tradingstatusflg siccd"
)
LEGACY_NAMES = "permco naics ticker comnam cusip ncusip"
CIZ_NAMES = "permco naics ticker issuernm cusip"
CIZ_CAUSE = "delactiontype delstatustype delreasontype delpaymenttype"
FACTORS = "mktrf smb hml rmw cma umd rf"

# A sheet is of the first kind whose keys it has, with at least half of the needed columns.
KINDS = {
    "ciz stocks": kind(
        "CRSP monthly stocks (CIZ)",
        "permno mthcaldt",
        "mthprc mthret shrout",
        f"{CIZ_CODES} {CIZ_NAMES} mthdelflg delistingdt delret {CIZ_CAUSE}",
        "ciz",
    ),
    "legacy stocks": kind(
        "CRSP monthly stocks (legacy)",
        "permno date",
        "prc ret shrout",
        f"{LEGACY_CODES} {LEGACY_NAMES} dlstdt dlstcd dlret",
        "legacy",
    ),
    "ciz names": kind(
        "CRSP names (CIZ)", "permno secinfostartdt", CIZ_CODES, f"{CIZ_NAMES} secinfoenddt", "ciz"
    ),
    "legacy names": kind(
        "CRSP names (legacy)", "permno namedt", LEGACY_CODES, f"{LEGACY_NAMES} nameendt", "legacy"
    ),
    "ciz delistings": kind("CRSP delistings (CIZ)", "permno delistingdt", "delret", CIZ_CAUSE, "ciz"),
    "legacy delistings": kind("CRSP delistings (legacy)", "permno dlstdt", "dlret dlstcd", "", "legacy"),
    "segments": kind("Compustat segments", "gvkey datadate", "stype sid srcdate sales sics1", "naicss1"),
    "accounts": kind(
        "Compustat annual fundamentals",
        "gvkey datadate",
        "at dltt dlc che ivao ivst rect idit nopi sale",
        f"{FORMAT} sich naicsh cik filed seq ceq lt pstk pstkrv pstkl txditc revt cogs xsga xint",
    ),
    "links": kind("CRSP/Compustat links", "gvkey lpermno", LINK),
    "factors": kind("Fama-French factors (WRDS)", "mktrf", f"date {FACTORS.removeprefix('mktrf')}"),
    # These two are told by other means.
    "merged links": kind("links in the merged CRSP/Compustat table", "gvkey lpermno", "datadate", LINK),
    "french": kind("Ken French's factors", "", "", "mkt-rf smb hml rmw cma rf mom umd"),
}
STAND_INS = {"lpermno": "permno", "date": "dateff", "umd": "mom"}
FRENCH_FILES = {
    "F-F_Research_Data_5_Factors_2x3_CSV.zip": ["mkt-rf", "smb", "hml", "rmw", "cma", "rf"],
    "F-F_Momentum_Factor_CSV.zip": ["mom"],
}
FRENCH_SPELLINGS = {name: name for name in KINDS["french"].columns} | names_in("french")
WRONG_TABLES = {
    "dlycaldt": "daily stock data, where monthly is needed",
    "atq": "quarterly accounts, where annual ones are needed",
    "mkt-rf": "factors without RMW or CMA",
}
COLUMNS = [*(name for kind in KINDS.values() for name in kind.columns), *STAND_INS.values(), *WRONG_TABLES]
SPELLINGS = {name: name for name in COLUMNS} | names_in("wrds") | FRENCH_SPELLINGS


def french_columns(sheet: Sheet) -> list[str]:
    """The factors in one of Ken French's two files, or in both merged. Any other sheet has none."""
    five, _ = FRENCH_FILES.values()
    momentum: list[str] = [name for name in sheet.columns if name in ("mom", "umd")][:1]
    if sheet.prose or len(sheet.columns) < 2:
        return []
    if set(five) < set(sheet.columns):
        return five + momentum
    named = [name for name in sheet.columns if not name.startswith("column ")]
    return momentum if len(named) <= 2 else []


def require_french(sheets: list[Sheet]) -> None:
    """Both of Ken French's files are needed."""
    held = {name.replace("umd", "mom") for sheet in sheets for name in french_columns(sheet)}
    for name, columns in FRENCH_FILES.items():
        if not held.issuperset(columns):
            raise InputError(
                f"No file holds Ken French's {', '.join(columns)}. Download {name} from his data library, "
                "and put it with the other data."
            )


def column_for(name: str, sheet: Sheet) -> str | None:
    """The sheet's column that serves as `name`."""
    choices = [name, STAND_INS.get(name)]
    return next((choice for choice in choices if choice in sheet.columns), None)


def lacking(sheet: Sheet, names: list[str]) -> list[str]:
    return [name for name in names if not column_for(name, sheet)]


def kind_of(sheet: Sheet) -> str | None:
    if french_columns(sheet):
        return "french"
    for name, kind in list(KINDS.items())[:-2]:
        if not lacking(sheet, kind.keys) and len(lacking(sheet, kind.needed)) <= len(kind.needed) / 2:
            return None if sheet.prose else name
    return None


def labels_hint(sheet: Sheet) -> str:
    """A sentence for a sheet of WRDS's whose headers include labels that are not among the spellings."""
    labels = [name for name in sheet.columns if " " in name and not name.startswith("column ")]
    if not labels or not {"permno", "lpermno", "gvkey", *FACTORS.split()}.intersection(sheet.columns):
        return ""
    return f"Its headers are labels, such as {labels[0]!r}, and not the variable names of a CSV export. "
