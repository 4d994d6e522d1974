# What people call each column, by kind of table. Semicolons part the spellings. Letter case never counts.

# Of two columns with one meaning, the earlier spelling is read. Spaces and punctuation do not count. `amount` is
# absent, since it can be money or a number of shares. `type` is that of the security, or else of the account.
holdings:
  ticker: ticker; tickers; symbol; symbols; holding ticker; stock ticker; ticker symbol; issuer ticker; security
    ticker; constituent ticker; stock symbol; security symbol; trading symbol; symbol/cusip; ticker/cusip; bloomberg
    ticker; stock code; equity symbol; code; slice; stock; instrument; emittententicker; kod saham; الرمز; رمز الشركة;
    رمز السهم
  cusip: cusip; cusip number; security identifier; identifier; security id
  isin: isin; isin code; symbol/isin
  permno: permno
  gvkey: gvkey
  id: id; firm id
  name: name; security name; holding name; company name; investment name; issuer name; name of issuer; stock name;
    instrument name; asset name; constituent name; company; issuer; security; holding; holdings; security description;
    equity description; description; investment; product; asset; nama saham; اسم الشركة; الشركة; الاسم
  weight: weight; weights; weighting; weightings; % weight; portfolio weight; fund weight; index weight; holding
    weight; allocation; % of net assets; % net assets; % of assets; % assets; % of nav; % of fund; % of funds; % of
    portfolio; % portfolio; portfolio %; % of account; % of acct; % of holdings; % of total; % of market value; market
    value %; holding %; % portfolio weight; % wgt; wgt; gewichtung; الوزن; %
  value: market value; current value; mkt val; mkt value; current market value; total market value; base market value;
    position value; holding value; total value; ending value; value; valuation; net value; net liq; marktwert; nilai
    pasaran; القيمة السوقية
  quantity: quantity; qty; shares; shares held; share quantity; number of shares; no. of shares; shares/par value;
    owned quantity; units; units held; position; kuantiti; الكمية
  price: current price; last price; market price; close price; closing price; mark price; share price; price per
    share; unit price; price; last; last done; close; mark; سعر السوق
  date: date; month; as of; as of date; as at; holdings date; position date; report date
  fund: fund; fund ticker; etf ticker
  account: account number; account; account id; account name
  kind: asset class; asset category; security type; asset type; instrument type; holding type; class of shares; type
    of security
  type: type
  exchange: listing exchange; primary exchange; exchange; market
  country: location; country
  market currency: market currency; local currency; trading currency
  currency: currency; ccy
  trade: transaction type; action; buy/sell; side; activity; trans code; settlement date; settle date; proceeds;
    direction; long/short; position direction; date/time

# Official lists, beside the columns' own names.
lists:
  ticker: symbol
  date: month

# The labels that WRDS's Excel exports can have in place of variable names. `codd` is WRDS's spelling.
wrds:
  date: names date
  shrcd: share code
  exchcd: exchange code
  siccd: standard industrial classification code; sic code
  naics: north american industry classification system
  ticker: ticker symbol
  comnam: company name
  dlstcd: delisting code
  dlret: delisting return
  prc: price or bid/ask average
  ret: returns
  shrout: shares outstanding
  mthcaldt: monthly calendar date
  mthprc: monthly price
  mthret: monthly total return
  mthdelflg: monthly delisting flag
  issuernm: issuer name
  sharetype: share type
  securitytype: security type
  securitysubtype: security sub-type
  usincflg: us incorporation flag
  issuertype: issuer type
  primaryexch: primary exchange
  conditionaltype: conditional type
  tradingstatusflg: trading status flag
  gvkey: global company key; standard and poor's identifier
  lpermno: historical crsp permno link to compustat record
  linkprim: primary link marker
  linktype: link type code; link type codd
  linkdt: first effective date of link
  linkenddt: last effective date of link
  datadate: data date
  indfmt: industry format
  datafmt: data format
  popsrc: population source
  consol: level of consolidation - company annual descriptor
  curcd: iso currency code
  cik: cik number
  sich: standard industrial classification - historical
  naicsh: north america industrial classification system - historical; north american industrial classification system
    - historical; north american industrial classification - historical
  at: assets - total
  dltt: long-term debt - total
  dlc: debt in current liabilities - total
  che: cash and short-term investments
  ivao: investment and advances - other
  ivst: short-term investments - total
  rect: receivables - total
  idit: interest and related income - total
  nopi: nonoperating income (expense)
  sale: sales/turnover (net)
  seq: stockholders equity - parent
  ceq: common/ordinary equity - total
  lt: liabilities - total
  pstk: preferred/preference stock (capital) - total
  pstkrv: preferred stock - redemption value
  pstkl: preferred stock - liquidating value
  txditc: deferred taxes and investment tax credit
  revt: revenue - total
  cogs: cost of goods sold
  xsga: selling, general and administrative expense
  xint: interest and related expense - total

# Ken French's factors, as programs respell them.
french:
  mkt-rf: mkt.rf; mkt_rf; mkt rf; mkt - rf
  mom: momentum

# The plain tables, beside the columns' own names.
plain:
  mktrf: mkt.rf; rm-rf
  umd: mom; wml; momentum

# Vendors' headers for the plain tables, as patterns from the likeliest down. These are only ever proposed.
vendors:
  id: (.+ )?id; (.+ )?code; (dscd|ric|gvkey|permno|kod\b.*|instrument); (symbol|sedol|isin|ticker)
  year_end: .*(year|period|fiscal|fy) ?end.*; (fye|datadate|wc05350); .*date; .*(fiscal|period|year).*
  date: date; .*date; (month|day|period|tarikh)
  market_value: .*(market|mkt|m) ?(cap|val).*; .*\b(mv|mc|me|cap|capitali[sz]ation)\b.*
  adj_close: adj.*; ri; .*(ret|return).* (index|ind|idx).*; .*\badj.* (close|price).*
  return: .*\b(ret|returns?|trt1m)\b.*
  total_assets: .*tot(al)? ?assets?.*; assets?\b.*; (at|ta|wc02999)
  debt: .*total (debt|borrowing).*; .*(debt\b|borrowing).*; wc03255
  cash: cash(?! ?flow).*; .*cash.*; (che|wc02001)
  receivables: .*(receiv|rcv|debtors).*; (rect?|wc02051|iq ar)
  revenue: (?!cost).*(revenue|sales|turnover).*; (sale|(.* )?revt?|wc01001)
  impure_income: .*(impure|non ?(permissible|halal|compliant)).*; .*int(erest)?( and)?( inv\w*)? inc.*; (idit|wc01266)
  sic: .*\bsic(h|cd)?\b.*
  industry: .*sub ?ind.*; .*industr.*; .*(gics|trbc|icb|sector).*
  prohibited_share: .*(prohibited|haram).*
