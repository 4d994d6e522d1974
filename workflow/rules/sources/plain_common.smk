"""Recognise the plain tables in data_dir, by the user's own headers."""

from csci.sources.plain.choice import Choice

choice = Choice(SETTINGS.plain.columns)
RECOGNITION = [choice.recognise, SETTINGS.plain.columns]


include: "files_common.smk"


def plain(*keys):
    return [f"plain.{key}" for key in keys]


def price_files(wildcards):
    priced = any("price" in choice.names(entry) for entry in chosen_for("prices", wildcards))
    if SETTINGS.portfolios.min_price and not priced:
        stop("portfolios.min_price needs a `price` column, and the prices have none. Add it, or set that to 0.")
    return files_for("prices")(wildcards)
