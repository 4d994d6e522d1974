"""Companies' names, reduced to what issuers, brokers and the SEC agree on."""

import re
import unicodedata

import pandas as pd

# /DE/ and /The, and whatever follows a share class.
TRAILERS = re.compile(
    r"\s*[/\\](\w{2,3}|delaware)[/\\]?\s*$|\(.*?\)|\b(class|cl|series|ser) [a-c]\b.*"
    r"|\b(common stock|capital stock|ordinary shares)\b.*"
)
# Not KGaA or Holdings: Merck KGaA is not Merck & Co, and Graham Holdings is not Graham Corp.
ENDINGS = {
    "inc",
    "incorporated",
    "corp",
    "corporation",
    "co",
    "company",
    "cos",
    "companies",
    "ltd",
    "limited",
}
ENDINGS |= {"plc", "nv", "com", "new", "del", "reit", "shs", "ord", "bhd", "berhad"}
CUT = 28  # Filings cut names off at 28 characters, or a few more.
SHORT = {
    **{
        "hldgs": "holdings",
        "hldg": "holdings",
        "holding": "holdings",
        "grp": "group",
        "intl": "international",
    },
    **{"labs": "laboratories", "sys": "systems", "svcs": "services", "finl": "financial", "tr": "trust"},
    **{"inds": "industries", "prods": "products", "mfg": "manufacturing", "matls": "materials"},
    **{"mgmt": "management", "natl": "national", "pptys": "properties", "whsl": "wholesale"},
}


def words(name: str) -> list[str]:
    plain = unicodedata.normalize("NFKD", name[:200].lower())
    plain = re.sub(r"[.'’\u0300-\u036f]", "", TRAILERS.sub(" ", plain).replace(".com", " com"))
    found = [SHORT.get(word, word) for word in re.findall(r"\w+", plain) if word not in ("the", "and")]
    while len(found) > 1 and (found[-1] in ENDINGS or (len(found[-1]) == 1 and found[-2] in ENDINGS)):
        found.pop()
    return found


def name_keys(names: pd.Series) -> list[pd.Series]:
    """The keys to try in turn: the words run together, in any order (HORTON D R), and a long name's start."""
    split = {name: words(name) for name in names.dropna().unique()}
    spaced = {name: " ".join(re.findall(r"\w+", name.lower())) for name in split}
    keys = [
        {name: "name:" + "".join(each) for name, each in split.items() if each},
        {name: "words:" + " ".join(sorted(each)) for name, each in split.items() if each},
        {name: "start:" + text[:CUT] for name, text in spaced.items() if len(text) >= CUT},
    ]
    return [names.astype(object).map(key).astype("string") for key in keys]


def differ(first: str, second: str) -> bool:
    """Whether two names share not even the start of a word."""
    one, other = (
        {word[:4] for word in words(name) if len(word) > 1 and word not in ("group", "holdings")}
        | {"".join(words(name))[:4]}
        for name in (first, second)
    )
    return not one & other
