# Made-up files of other markets. The right values were worked out from their figures, and not by csci.
broker-headers-unknown:
  odd: A European broker's positions, with headers in its customer's language
  files: {Portfolio.csv: broker-headers-unknown/Portfolio.csv, data/accounts.csv: broker-headers-unknown/accounts.csv, data/links.csv: broker-headers-unknown/links.csv,
    data/stocks.csv: broker-headers-unknown/stocks.csv}
  config: {source: files}
  then: [fund, Portfolio.csv]
  right:
    holdings:
    - {name: CASH & CASH FUND (EUR), weight: 0.0364, scored_as: null}
    - {name: AMBAR GLASS INC, weight: 0.4818, scored_as: AMBAR GLASS INC}
    - {name: BELWOOD PAPER INC, weight: 0.3212, scored_as: BELWOOD PAPER INC}
    - {name: CANDELA CABLES INC, weight: 0.1606, scored_as: CANDELA CABLES INC}
code-of-another-market:
  odd: A global fund's foreign holdings have the same numeric codes as local firms
  files: {data/accounts.csv: code-of-another-market/accounts.csv, data/prices.csv: code-of-another-market/prices.csv, holdings.csv: code-of-another-market/holdings.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  then: [fund, holdings.csv, --month, 2022-10]
  right:
    holdings:
    - {name: AMBAR GLASS, weight: 0.25, scored_as: Ambar Glass}
    - {name: DURVIA FOODS, weight: 0.15, scored_as: Durvia Foods}
    - {name: HOSHIMORI MOTOR, weight: 0.4, scored_as: null}
    - {name: TAIWU WAFER, weight: 0.2, scored_as: null}
costs-below-zero:
  odd: The vendor writes costs with a minus sign
  files: {data/accounts.csv: costs-below-zero/accounts.csv, data/prices.csv: costs-below-zero/prices.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
    accounts:
    - {gvkey: AMBR, datadate: '2021-12-31', cogs: 1015.0, xsga: 253.7}
dates-across-the-top:
  odd: A series has firms down the side and dates across the top
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/adj_close.csv: dates-across-the-top/adj_close.csv,
    data/market_value.xlsx: dates-across-the-top/market_value.xlsx}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
dates-for-each-firm:
  odd: Each firm has its own column of dates, and one firm was listed later
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/vendor.xlsx: dates-for-each-firm/vendor.xlsx}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
fields-under-one-id:
  odd: Each firm has several columns, and its id stands only above the first
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/market_value.csv: fields-under-one-id/market_value.csv,
    data/vendor.xlsx: fields-under-one-id/vendor.xlsx}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
foreign-listing-unseen:
  odd: The columns that show where a row is listed have headers that csci does not know
  files: {data/accounts.csv: broker-headers-unknown/accounts.csv, data/links.csv: broker-headers-unknown/links.csv, data/stocks.csv: broker-headers-unknown/stocks.csv,
    holdings.csv: foreign-listing-unseen/holdings.csv}
  config: {source: files}
  then: [fund, holdings.csv]
  right:
    holdings:
    - {name: AMBAR GLASS INC, weight: 0.45, scored_as: AMBAR GLASS INC}
    - {name: BELWOOD KGAA, weight: 0.35, scored_as: null}
    - {name: CANDELA CABLES INC, weight: 0.2, scored_as: CANDELA CABLES INC}
half-the-debt-proposed:
  odd: Debt is in two columns, short and long term, and no total
  files: {data/accounts.csv: half-the-debt-proposed/accounts.csv, data/prices.csv: costs-below-zero/prices.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right: {refusal: '(?i)debt', never_says: 'debt: "?(Short|Long|Current|ST|LT)'}
holdings-date-unseen:
  odd: The date stands above the table, after words that csci does not know
  files: {data/accounts.csv: broker-headers-unknown/accounts.csv, data/links.csv: broker-headers-unknown/links.csv, data/stocks.csv: broker-headers-unknown/stocks.csv,
    holdings.csv: holdings-date-unseen/holdings.csv}
  config: {source: files}
  then: [fund, holdings.csv]
  right:
    month: 2022-10
    holdings:
    - {name: AMBAR GLASS INC, weight: 0.45, scored_as: AMBAR GLASS INC}
    - {name: BELWOOD PAPER INC, weight: 0.35, scored_as: BELWOOD PAPER INC}
    - {name: CANDELA CABLES INC, weight: 0.2, scored_as: CANDELA CABLES INC}
hundredfold-price:
  odd: One firm's adjusted close changes unit by 100 for a while, and its market value does not
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/prices.csv: hundredfold-price/prices.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
midnight-in-utc:
  odd: Bars stamped at local midnight were saved in UTC, so each carries the day before
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/prices.csv: midnight-in-utc/prices.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
    files: {time_zone: Asia/Kuala_Lumpur}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
month-and-short-year:
  odd: Months are written as a name and a two-digit year
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/prices.csv: month-and-short-year/prices.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
official-list-on-plain:
  odd: 'Nothing: a list as docs/plain.md gives it'
  files: {data/accounts.csv: code-of-another-market/accounts.csv, data/prices.csv: code-of-another-market/prices.csv, list.csv: official-list-on-plain/list.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
    official_lists: list.csv
  right:
    list: {members_pass: 3, members_fail: 1, others_pass: 2, others_fail: 1}
pence-as-pounds:
  odd: Some firms are valued in pence, marked GBp, and the others in pounds
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/prices.csv: pence-as-pounds/prices.csv}
  config:
    source: plain
    plain: {currency: GBP, risk_free: 0.03}
  right: {refusal: '''GBp'' is a subunit of GBP, such as pence'}
repeated-id-header:
  odd: 'A download of several tickers: a row of fields, and a row in which each ticker repeats'
  files: {data/accounts.csv: dates-across-the-top/accounts.csv, data/adj_close.csv: repeated-id-header/adj_close.csv, data/market_value.csv: fields-under-one-id/market_value.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
sale-added-as-holding:
  odd: A short list of trades whose Buy and Sell stand in a column headed Type
  files: {account.csv: sale-added-as-holding/account.csv, data/accounts.csv: broker-headers-unknown/accounts.csv, data/links.csv: broker-headers-unknown/links.csv,
    data/stocks.csv: broker-headers-unknown/stocks.csv}
  config: {source: files}
  then: [fund, account.csv]
  right: {refusal: '(?i)trades|transactions'}
sheet-for-each-firm:
  odd: One file or worksheet for each firm, with a column for each field
  files: {data/AMBR.csv: sheet-for-each-firm/AMBR.csv, data/BLWD.csv: sheet-for-each-firm/BLWD.csv, data/CNDL.csv: sheet-for-each-firm/CNDL.csv,
    data/DRVA.csv: sheet-for-each-firm/DRVA.csv, data/ELMK.csv: sheet-for-each-firm/ELMK.csv, data/FZNA.csv: sheet-for-each-firm/FZNA.csv,
    data/GRTH.csv: sheet-for-each-firm/GRTH.csv, data/accounts.csv: dates-across-the-top/accounts.csv, data/market_value.csv: fields-under-one-id/market_value.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
statements-apart:
  odd: The balance sheet and the income statement are two tables, each with id and year-end
  files: {data/balance-annual.csv: statements-apart/balance-annual.csv, data/companies.csv: statements-apart/companies.csv,
    data/income-annual.csv: statements-apart/income-annual.csv, data/prices.csv: costs-below-zero/prices.csv}
  config:
    source: plain
    plain:
      currency: MYR
      risk_free: 0.03
      columns:
        id: [Ticker, id]
        year_end: Report Date
        debt: Total Debt
        cash: Cash and Investments
        receivables: Trade Receivables
        impure_income: Interest Income
  right:
    scores:
    - {ticker: AMBR, month: 2022-10, me: 2034.0, lev: 0.06767334702714707, impure: 0.003665169070702294, next_ret: 0.07789555869193121}
    - {ticker: DRVA, month: 2022-10, me: 1520.9, lev: 0.06306017925736236, impure: 0.008346734053143425, next_ret: 0.045779765231973135}
trades-read-as-holdings:
  odd: A list of purchases and sales, with headers in the customer's language. One stock was sold in full
  files: {data/accounts.csv: broker-headers-unknown/accounts.csv, data/links.csv: broker-headers-unknown/links.csv, data/stocks.csv: broker-headers-unknown/stocks.csv,
    trades.csv: trades-read-as-holdings/trades.csv}
  config: {source: files}
  then: [check, trades.csv]
  right: {refusal: '(?i)trades|transactions'}
two-cell-footnote:
  odd: One of the notes below the table has a link in a second cell
  files: {data/accounts.csv: broker-headers-unknown/accounts.csv, data/links.csv: broker-headers-unknown/links.csv, data/stocks.csv: broker-headers-unknown/stocks.csv,
    holdings.xlsx: two-cell-footnote/holdings.xlsx}
  config: {source: files}
  then: [fund, holdings.xlsx]
  right:
    holdings:
    - {name: AMBAR GLASS INC, weight: 0.45, scored_as: AMBAR GLASS INC}
    - {name: BELWOOD PAPER INC, weight: 0.35, scored_as: BELWOOD PAPER INC}
    - {name: CANDELA CABLES INC, weight: 0.2, scored_as: CANDELA CABLES INC}
zero-led-code-in-list:
  odd: The list has a five-digit code of a junior market, and another firm has the same code without its zero
  files: {data/accounts.csv: code-of-another-market/accounts.csv, data/prices.csv: code-of-another-market/prices.csv, list.csv: zero-led-code-in-list/list.csv}
  config:
    source: plain
    plain: {currency: MYR, risk_free: 0.03}
    official_lists: list.csv
  right:
    list: {members_pass: 3, members_fail: 1, others_pass: 2, others_fail: 1}
