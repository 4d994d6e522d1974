## Your changes to the settings. Each line below shows a default: remove its "# " and change the value.
## Then run again, and only what depends on it is rebuilt. For one run:
##     csci run --config end=2019-12 score.gamma=3
##     snakemake --cores 8 --config end=2019-12 "score={gamma: 3}"

## ---- Data ----------------------------------------------------------------------------------------------

# source: simulated  # simulated, files (WRDS web exports), wrds, edgar (SEC filings), or plain (any market)
# data_dir: null  # the folder that files, plain and edgar read; never written to
# results_dir: null  # null means results/<source>
# cache_dir: downloads  # where wrds and edgar keep what they download
# refresh: false  # true downloads everything again; the old copy stays until the new one is whole
# start: 1999-01  # first sample month
# end: 2024-12  # last sample month, or latest: the last one that has prices
# data_description: null  # a sentence or two on where your data comes from, for the report and the paper

# simulation.firms: 1500  # over the whole period; 15000 is about the size of CRSP
# simulation.seed: 2
# simulation.premium: 0.0  # monthly return planted on one unit of CSCI
# simulation.loading_spread: 0.3  # of stocks' factor loadings; with 0, the score predicts nothing but that premium

## files: each "auto" stops the run where a file is ambiguous, and names the setting
# files.encoding: auto  # or a code page, such as cp1252
# files.date_order: auto  # dmy or mdy, for dates such as 01/02/2024
# files.decimal: auto  # point or comma, for numbers such as 1.234
# files.returns: auto  # decimal or percent: the unit of stock returns
# files.time_zone: null  # the market's, such as Asia/Jakarta, for dates that were saved in UTC
# files.holdings_columns: {}  # your own headers in a file of holdings, such as {ticker: Kod, value: Nilai}
# files.list_columns: {}  # and in official_lists, such as {id: Kod, member: Status}
# files.ignore: []  # files in data_dir to leave out, as patterns such as "old/*"
# files.max_gigabytes: 20  # the largest file accepted, once unpacked
# files.wait_for_filed: false  # true also holds exported accounts back until their `filed` date is past

## plain: two tables from any market: see docs/plain.md. The settings of `files` apply too
# plain.columns: {}  # your own headers, such as {id: Code, market_value: Mkt Cap}
# plain.currency: null  # of prices and accounts, such as MYR
# plain.unit: millions  # of money in both tables: ones, thousands, lakhs, millions, crores or billions
# plain.accounts_unit: null  # where the accounts have another
# plain.prohibited: []  # industries, as words or leading digits; gics stands for the list that csci ships
# plain.dead_months: 3  # a firm is dead once this many last months have no change in price; null for never
# plain.risk_free: null  # a year, such as 0.03, where no factor file gives it; null is 0, with a warning
# plain.factor_currency: null  # of your own factor file; Ken French's are in USD
# plain.mix_currencies: false  # true accepts factors in another currency, and marks the results
# plain.simulated: false  # true marks the results as simulated, as those of the example tables always are

## wrds: the password comes from .pgpass or the PGPASSWORD variable, never from here
# wrds.username: null
# wrds.host: wrds-pgdata.wharton.upenn.edu
# wrds.port: 9737
# wrds.sslmode: require
# wrds.crsp: ciz  # or legacy, which is frozen at 2024-12
# wrds.product: auto  # CRSP's update cycle in your subscription: annual, quarterly or monthly
# wrds.retries: 5  # after a dropped connection; a refused login is never retried

# edgar.tickers: []  # tickers or CIKs to download, in place of reading data_dir; all for every listed stock
# edgar.user_agent: null  # your name and email, which the SEC asks of every client
# edgar.mirror: null  # an address that stands in for the SEC's and Ken French's hosts
# edgar.documents: false  # true also downloads each filer's latest 10-K and 10-Q, for revenue by line
# edgar.price_pause: 1.0  # seconds between requests to Yahoo Finance
# edgar.max_age_days: null  # download again what is older; null keeps it until refresh=true

## ---- Rules ---------------------------------------------------------------------------------------------

# rulebook: paper  # or providers: the index providers' own rules, laid under your changes
# official_lists: null  # a file of an index's members and non-members, to test the verdicts against

## ---- Panel ---------------------------------------------------------------------------------------------

# stocks.missing_delisting_return: null  # -0.30 imputes it where a stock was delisted for cause

# link.by: ccm  # or cusip, a departure from the paper, for wrds and files without a CCM licence
# link.types: [LC, LU, LS, LX, LD, LN]  # in order of preference
# link.drop_open_ended: false  # audit switch: true loses every firm that is still listed

# accounts.lag_months: 6  # accounts with year-end month m apply from m + lag + 1
# accounts.max_age_months: 12  # and for this many months at most; null for no limit
# accounts.months_after_filing: 1  # where the filing date is known, no sooner than this many months after it

# ratios.denominator: year_end_me  # or current_me, mean_me_24, mean_me_36, total_assets
# ratios.cash_items: [che, ivao, ivst]  # as in the paper, though che already holds ivst; or [cash_securities]
# ratios.impure: max  # max of idit and nopi (which holds idit), their sum, idit, interest, or imputed
# ratios.cap: 2.0
# ratios.winsorise: monthly  # monthly, pooled (which looks ahead) or none
# ratios.tail: 0.01

## ---- Compliance ----------------------------------------------------------------------------------------

# sector.list: paper  # which of the lists below is prohibited
## sector.lists: sic: codes and ranges; naics: leading digits; let_out: pairs that are allowed even so
# sector.lists.paper.sic: [6000-6999, 7990-7999, 2080-2085, 2100-2199, 5813]
# sector.lists.paper.naics: [7132, 72112]
## sector.lists.extended: adds pork, weapons, and the alcohol and tobacco trades; lets soft drinks out
# sector.lists.extended.sic: [6000-6999, 7990-7999, 2080-2085, 2100-2199, 5813,
#   0213, 3480-3489, 3795, 5180-5182, 5921, 5194, 5993]
# sector.lists.extended.naics: [7132, 72112]
# sector.lists.extended.let_out: [{sic: 2080, naics: 312111}]
# sector.prohibit: []  # firms forced out, as "ticker:STZ" (its last holder), "permno:10104" or "gvkey:001690"
# sector.permit: []  # firms forced in, written the same way
# sector.words: {}  # your reading of names of revenue lines, such as {gaming: allowed, charter: prohibited}
# sector.bounds: {comfort: 0.05, outer: 0.20}  # on the prohibited share of sales
# sector.delta: 2

# score.gamma: 2  # one number, or one for each dimension: {lev: 3, cash: 2, rec: 2, impure: 2}
# score.bounds.lev: {comfort: 0.30, outer: 0.3333}
# score.bounds.cash: {comfort: 0.30, outer: 0.3333}
# score.bounds.rec: {comfort: 0.3333, outer: 0.50}
# score.bounds.impure: {comfort: 0.0, outer: 0.05}
# score.weights: {lev: 0.25, cash: 0.25, rec: 0.25, impure: 0.25}  # rescaled to sum to 1; 0 removes a dimension
# score.missing: skip  # an unknown ratio is left out (skip), or scores 0 (zero)
# score.floor: 0.0  # audit switch: the least that a part score can be

## Add your own standard under a new key, or remove one by setting it to null. Each rule holds from its
## `since` month until the next. Its limits are debt, cash, receivables and cash_receivables (shares of the
## denominator), and impure and sector (shares of revenue, both 0.05 unless given). A standard, or one rule,
## can also have its own sector_list, debt_items, cash_items, impure_income, impure_with_sector, entry and exit
## limits, policy for unknown figures, and sources; and a standard its reviews: see docs/providers.md.
# standards.aaoifi.name: AAOIFI Shariah Standard 21
# standards.aaoifi.label: AAOIFI
# standards.aaoifi.rules:
#   - {denominator: year_end_me, debt: 0.30, cash: 0.30}
# standards.djim.name: Dow Jones Islamic Market Index
# standards.djim.label: DJIM
# standards.djim.rules:
#   - {denominator: mean_me_24, debt: 0.33, cash: 0.33, receivables: 0.33}
#   - {since: 2023-09, denominator: mean_me_24, debt: 0.33}
# standards.sp.name: S&P Shariah Indices
# standards.sp.label: S&P
# standards.sp.rules:
#   - {denominator: mean_me_36, debt: 0.33, cash: 0.33, receivables: 0.49}
#   - {since: 2023-09, denominator: mean_me_36, debt: 0.33}
# standards.ftse.name: FTSE Shariah Global Equity Index Series
# standards.ftse.label: FTSE
# standards.ftse.rules:
#   - {denominator: total_assets, debt: 0.3333, cash: 0.3333, cash_receivables: 0.50}
# standards.msci.name: MSCI Islamic Index Series
# standards.msci.label: MSCI
# standards.msci.rules:
#   - {denominator: total_assets, debt: 0.3333, cash: 0.3333, cash_receivables: 0.70}
# standards.msci_m.name: MSCI Islamic M-Series
# standards.msci_m.label: MSCI M-Series
# standards.msci_m.rules:
#   - {denominator: mean_me_36, debt: 0.3333, cash: 0.3333, cash_receivables: 0.49}
# standards.sc_malaysia.name: Securities Commission Malaysia
# standards.sc_malaysia.label: SC Malaysia
# standards.sc_malaysia.rules:
#   - {denominator: total_assets, debt: 0.33, cash: 0.33}

## benchmark: the paper's own binary screen, with the key `binary`; not a standard
# benchmark.name: The paper's binary benchmark
# benchmark.label: Binary benchmark
# benchmark.rules:
#   - {denominator: year_end_me, debt: 0.3333, cash: 0.3333, receivables: 0.3333}

# screens.denominator: own  # audit switch: year_end_me divides by market value in every standard
# screens.interest_ceiling: null  # 0.08 passes unknown interest where that yield on cash and investments would pass
# screens.debt_ceiling: false  # true passes unknown debt where total liabilities would pass

## ---- Analysis ------------------------------------------------------------------------------------------

# periods: [1999-2004, 2005-2009, 2010-2014, 2015-2019, 2020-2024]  # for the sample and sub-period tables

# mapping.step: 0.01  # of the grid on which each standard's threshold is sought

# portfolios.thresholds: [0.50, 0.70, 0.80, 0.90]
# portfolios.tilts: [0, 1, 2]
# portfolios.cost_bp: 25  # for each unit of one-way turnover
# portfolios.missing_return: drop  # a stock with no return next month is left out (drop), or earns 0 (zero)
# portfolios.min_price: 0  # dollars, at formation
# portfolios.min_me: 0  # millions of dollars, at formation
# portfolios.weight_timing: previous_month  # audit switch: same_month weights a return by the value that it produced

# inference.lags: 6  # Newey-West

# event.month: 2023-09
# event.standard: djim
# event.holding_months: 12

## robustness.scores: other scores: each is a set of changes to the settings
# robustness.scores.gamma_1: {score.gamma: 1}
# robustness.scores.gamma_3: {score.gamma: 3}
# robustness.scores.gamma_impure_4: {score.gamma.impure: 4}
# robustness.scores.weights_debt: {score.weights: {lev: 0.4, cash: 0.2, rec: 0.2, impure: 0.2}}
# robustness.scores.weights_impure: {score.weights: {lev: 0.2, cash: 0.2, rec: 0.2, impure: 0.4}}
# robustness.scores.wider_bounds.score.bounds: {lev: {outer: 0.40}, cash: {outer: 0.40}, rec: {outer: 0.70}, impure: {outer: 0.075}}
# robustness.scores.narrower_bounds.score.bounds:
#   {lev: {comfort: 0.25, outer: 0.30}, cash: {comfort: 0.25, outer: 0.30},
#   rec: {comfort: 0.30, outer: 0.40}, impure: {outer: 0.04}}
# robustness.scores.total_assets: {ratios.denominator: total_assets}
# robustness.scores.imputed_interest: {ratios.impure: imputed}  # where idit is unknown, cash × that year's median yield
## robustness.filters: other universes, written the same way
# robustness.filters.price_5: {portfolios.min_price: 5}
# robustness.filters.size_100m: {portfolios.min_me: 100}
# robustness.filters.size_1bn: {portfolios.min_me: 1000}
# robustness.costs_bp: [50, 100]
# robustness.crises.financial_crisis: [2007-01, 2009-12]
# robustness.crises.covid: [2020-01, 2020-12]

# audit.floor: 0.001  # the value that the audit gives to score.floor

# specifications.grid:  # every combination is run: 128 here
#   - {setting: ratios.denominator, values: [year_end_me, current_me, mean_me_36, total_assets]}
#   - {setting: ratios.cash_items, values: [[che, ivao, ivst], [che, ivao]]}
#   - {setting: ratios.impure, values: [max, idit]}
#   - {setting: sector.list, values: [paper, extended]}
#   - {setting: score.missing, values: [skip, zero]}
#   - {setting: portfolios.missing_return, values: [drop, zero]}
# specifications.jobs: 3  # the grid is split over this many jobs

## bootstrap: studentised circular blocks, for differences between Sharpe ratios
# bootstrap.draws: 2000
# bootstrap.block_months: 4  # or a tenth of the sample, if that is less
# bootstrap.seed: 1

## equilibrium: the model of the paper's section 3
# equilibrium.risk_aversion: 3.0
# equilibrium.screened_wealth: 0.30  # the share of all wealth that follows a standard
# equilibrium.assets: 200  # the largest stocks of the month before the event

# exhibits.published: true  # the paper's figures beside ours, in tables, figures and prose
# exhibits.stars: false  # in the LaTeX tables: * for p < 0.10, ** for 0.05 and *** for 0.01

## ---- Design --------------------------------------------------------------------------------------------

## Portfolios that a fund could hold: see docs/design.md. Add your own under a new key, or remove one by
## setting it to null. The terms are standard, min_score, enter_distance, stay_distance, weighting (value,
## equal or track), tilt, mean_score, max_weight and rebalance (monthly, quarterly or yearly).
# mandates.capped_score: {min_score: 0.90, max_weight: 0.08}
# mandates.quarterly_review: {standard: binary, max_weight: 0.08, rebalance: quarterly}
# mandates.early_exit: {standard: binary, enter_distance: 1, stay_distance: 0}

## frontier: the target `frontier`: a tracking mandate for each least mean score
# frontier.mean_scores: [0.60, 0.70, 0.80, 0.90, 0.95, 0.98]
# frontier.standard: null  # a screen that every stock must pass; with none, any scored stock may be held
# frontier.max_weight: 1
