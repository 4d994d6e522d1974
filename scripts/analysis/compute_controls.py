from csci.analysis.controls import compute_controls
from csci.compliance.standards import FIGURES
from csci.panel.returns import total_returns
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors

with start() as job:
    stocks, imputed = (
        job.read("stocks", ["permno", "month", "ret"]),
        job.settings.stocks.missing_delisting_return,
    )
    returns = total_returns(stocks, job.read("delistings"), imputed)
    panel = job.read("ratios", ["permno", "month", "account", *FIGURES])
    factors = monthly_factors(job.read("factors"), job.settings)
    job.write(
        compute_controls(
            panel, job.read("linked"), job.read("accounts"), returns, factors, job.settings.ratios
        )
    )
