"""Our verdicts and scores against official lists, where the settings name a file of them."""

OFFICIAL = [analysis("official_lists")] if SETTINGS.official_lists else []
NO_LISTS = "Set official_lists to a file of members and non-members: see docs/providers.md."
# A list may head its ids as the plain tables do.
READING_LISTS = ["source", "files", *(["plain.columns"] if SETTINGS.source == "plain" else [])]
official_target = lambda wildcards: OFFICIAL or stop(NO_LISTS)

if OFFICIAL:
    LISTS = Path(SETTINGS.official_lists).expanduser()
    if not LISTS.is_file():
        stop(f"official_lists is {LISTS}, which is not a file. Check the path.")

    rule compare_official_lists:
        """Hold each list of members and non-members against its standard's verdicts, and against the CSCI."""
        input:
            lists=LISTS.as_posix(),
            stocks=raw("stocks"),
            links=raw("links"),
            ratios=stage("ratios"),
            scores=SCORES,
        params:
            settings=settings(*READING_LISTS, "standards", "benchmark", "screens", "sector", "mapping"),
        output:
            numbers=OFFICIAL[0],
            disagreements=f"{RESULTS}/firms/official_disagreements.csv",
            unscored=f"{RESULTS}/firms/official_unscored.csv",
        script:
            "../../scripts/extensions/compare_official_lists.py"
