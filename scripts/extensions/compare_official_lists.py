import pandas as pd

from csci.common import store
from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.extensions.official import agreement, business, ranking
from csci.extensions.official.lists import companies, read_lists
from csci.pipeline.job import start
from csci.study.memory import Study

with start() as job:
    settings, step = job.settings, job.settings.mapping.step
    raw = {table: job.read(table) for table in ("stocks", "links", "accounts", "segments")}
    lists = read_lists(job.input.lists, settings, job.notes)
    lists["permco"] = companies(lists, raw["stocks"], raw["links"])
    scores = job.read("scores").assign(**job.read("ratios", ["naics", *FIGURES]))

    scored, unscored = agreement.with_scores(lists, scores)
    scored = agreement.with_a_meaning(scored, settings)
    scored = ranking.with_other_scores(scored, Study(job.readers(), settings), settings)
    settled = business.settled(unscored, raw, settings)
    rows = pd.concat([each for each in (scored, settled) if len(each)] or [scored])
    unscored = unscored.drop(settled.index)

    numbers = Numbers(job.notes)
    numbers.add("official_lists", agreement.agreement, rows, unscored, step)
    numbers.add("official_scores", ranking.rankings, scored, step)
    numbers.add("official_standards", agreement.standard_of, lists)
    agreement.check_lists(numbers["official_lists"], job.notes)
    job.write(numbers.long(), "numbers")

    firms = {
        "disagreements": agreement.disagreements(rows, settings, scores),
        "unscored": agreement.reasons(unscored, scores["month"]),
    }
    for name, table in firms.items():
        store.write_text(agreement.as_csv(table, job.notes), job.output[name])
