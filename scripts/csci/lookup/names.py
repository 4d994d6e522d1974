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
ENDINGS = {"inc", "incorporated", "corp", "corporation", "co", "company", "cos", "companies", "ltd"}
ENDINGS |= {"limited", "plc", "nv", "com", "new", "del", "reit", "shs", "ord", "bhd", "berhad", "tbk"}
FORMS = {"kgaa", "ag", "se", "sa", "spa", "ab", "asa", "oyj"}
COMMON = {"group", "holdings", "international", "industries", "national", "bank", "pt"}  # and tell nothing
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
    """Whether two names in one script share not even the start of a telling word, or differ in legal form.

    One may be short for the other, as Maybank is for Malayan Banking.
    """
    names = [words(name) for name in (first, second)]
    if not all(names) or names[0][0].isascii() != names[1][0].isascii():
        return False
    one, other = (
        {word[:4] for word in each if len(word) > 1 and word not in COMMON} | {"".join(each)[:5]}
        for each in names
    )
    short, long = sorted((first, second), key=len)
    letters, rest = words(short), iter(re.sub(r"\W", "", long.lower()))
    abridged = (
        len(letters) == 1
        and long.lower().startswith(letters[0][0])
        and all(each in rest for each in letters[0])
    )
    foreign = names[0][-1] in FORMS and names[1][-1] not in FORMS and names[0][:-1] != names[1]
    return not (one & other or abridged) or foreign
