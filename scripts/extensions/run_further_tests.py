from csci.analysis.fama_macbeth import MODELS, PUBLISHED_MODELS
from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.compliance.terms import own_columns
from csci.extensions.battery import run_further_tests
from csci.extensions.returns.industries import classify
from csci.extensions.returns.threshold_path import add_threshold_path
from csci.pipeline.job import start
from csci.portfolios.formation import columns_for
from csci.portfolios.statistics import monthly_factors

with start() as job:
    settings = job.settings
    parts = [f"{name}_score" for name in settings.score.dimensions]
    scores = job.read(
        "scores",
        [*columns_for(settings), "permco", "sic", "q", "sector_factor", *parts, *own_columns(settings)],
    )
    controls = [name for name in MODELS["controls"] if name not in PUBLISHED_MODELS["with_size"]]
    scores = scores.assign(**job.read("controls", controls))
    panel, linked = job.read("ratios", [*FIGURES, "account"]), job.read("linked")
    given = linked["industry"].take(panel["account"]) if "industry" in linked else None
    industry, factors = classify(scores["sic"], given), monthly_factors(job.read("factors"), settings)

    numbers = Numbers(job.notes)
    run_further_tests(scores, panel, industry, factors, settings, numbers)
    add_threshold_path(scores, industry, factors, settings, numbers)
    job.write(numbers.long())
