from csci.panel.lag import apply_lag
from csci.pipeline.job import start
from csci.sources.checks import check_leases, check_span, check_units

with start() as job:
    returns, linked = job.read("returns"), job.read("linked")
    lagged = apply_lag(returns, linked, job.settings, job.notes)
    check_span(linked["year_end"], job.settings, job.notes)
    check_units(lagged, linked, job.notes)
    check_leases(lagged["datadate"], job.settings.source, job.notes)
    job.write(lagged)
