"""Our verdicts and scores against official lists, where the settings name a file of them."""

from csci.study.stages import settings_behind

OFFICIAL = [analysis("official_lists")] if SETTINGS.official_lists else []
NO_LISTS = "Set official_lists to a file of members and non-members: see docs/providers.md."
# A list may head its ids as the plain tables do.
READING_LISTS = ["source", "files", *(["plain.columns"] if SETTINGS.source == "plain" else [])]
official_target = lambda wildcards: OFFICIAL or stop(NO_LISTS)

if OFFICIAL:

    rule compare_official_lists:
        """Hold each list of members and non-members against its standard's verdicts, and against the CSCI."""
        input:
            lists=official_file(),
            **{table: raw(table) for table in ["stocks", "links", "accounts", "segments"]},
            **{name: stage(name) for name in ["linked", "lagged", "ratios"]},
            scores=SCORES,
        params:
            settings=settings(*READING_LISTS, *settings_behind("scores"), "mapping"),
        output:
            numbers=OFFICIAL[0],
            disagreements=f"{RESULTS}/firms/official_disagreements.csv",
            unscored=f"{RESULTS}/firms/official_unscored.csv",
        script:
            "../../scripts/extensions/compare_official_lists.py"
