from csci.common import store
from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.extensions.official import agreement
from csci.extensions.official.lists import STOCKS, companies, read_lists
from csci.pipeline.job import start

with start() as job:
    lists = read_lists(job.input.lists, job.settings, job.notes)
    lists["permco"] = companies(lists, job.read("stocks", STOCKS), job.read("links"))
    scores = job.read("scores").assign(**job.read("ratios", ["naics", *FIGURES]))
    rows, unscored = agreement.with_scores(lists, scores[scores["month"].isin(lists["month"])])

    numbers = Numbers(job.notes)
    numbers.add("official_lists", agreement.agreement, rows, unscored, job.settings.mapping.step)
    numbers.add("official_standards", agreement.standard_of, lists)
    agreement.check_lists(numbers["official_lists"], job.notes)
    job.write(numbers.long(), "numbers")

    firms = {
        "disagreements": agreement.disagreements(rows, job.settings),
        "unscored": agreement.reasons(unscored, scores["month"]),
    }
    for name, table in firms.items():
        store.write_text(agreement.as_csv(table, job.notes), job.output[name])
