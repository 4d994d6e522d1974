# What people call each column, by kind of table. Semicolons part the spellings. Letter case never counts.

# Of two columns with one meaning, the earlier spelling is read. Spaces, accents and punctuation do not count.
# `amount` is absent, since it can be money or a number of shares. `type` is that of the security, or else of the
# account.
holdings:
  ticker: ticker; tickers; symbol; symbols; holding ticker; stock ticker; ticker symbol; issuer ticker; security
    ticker; constituent ticker; stock symbol; security symbol; trading symbol; symbol/cusip; ticker/cusip; bloomberg
    ticker; stock code; equity symbol; code; slice; stock; instrument; emittententicker; kod saham; الرمز; رمز الشركة;
    رمز السهم; kürzel; symbool; symbole; mnémonique; símbolo; código; kortnamn; kode saham; kode; kod; sembol; hisse
    kodu; scrip
  cusip: cusip; cusip number; security identifier; identifier; security id
  isin: isin; isin code; symbol/isin; code isin; código isin; codice isin; isin kod; symbool/isin; ticker/isin;
    isin/wkn; wkn/isin
  permno: permno
  gvkey: gvkey
  id: id; firm id
  name: name; security name; holding name; company name; investment name; issuer name; name of issuer; stock name;
    instrument name; asset name; constituent name; company; issuer; security; holding; holdings; security description;
    equity description; description; investment; product; asset; nama saham; اسم الشركة; الشركة; الاسم; bezeichnung;
    wertpapier; wertpapiername; produkt; naam; nom; libellé; produit; nombre; producto; nome; prodotto; titolo;
    descrizione; namn; navn; nimi; värdepapper; verdipapir; nazwa; nama; nama perusahaan; nama syarikat; emiten;
    şirket
  weight: weight; weights; weighting; weightings; % weight; portfolio weight; fund weight; index weight; holding
    weight; allocation; % of net assets; % net assets; % of assets; % assets; % of nav; % of fund; % of funds; % of
    portfolio; % portfolio; portfolio %; % of account; % of acct; % of holdings; % of total; % of market value; market
    value %; holding %; % portfolio weight; % wgt; wgt; gewichtung; الوزن; gewicht; anteil; anteil in %; weging;
    pondération; poids; peso; ponderación; ponderazione; vikt; vekt; andel; waga; bobot; wajaran; ağırlık; %
  value: market value; current value; mkt val; mkt value; current market value; total market value; base market value;
    position value; holding value; total value; ending value; value; valuation; net value; net liq; marktwert; nilai
    pasaran; القيمة السوقية; kurswert; depotwert; aktueller wert; wert; marktwaarde; waarde; valeur de marché; valeur
    boursière; valorisation; valeur; valor de mercado; valor; valore di mercato; controvalore; valore; marknadsvärde;
    markedsverdi; markedsværdi; värde; verdi; wartość; nilai pasar; nilai; piyasa değeri; القيمة
  quantity: quantity; qty; shares; shares held; share quantity; number of shares; no. of shares; shares/par value;
    owned quantity; units; units held; position; kuantiti; الكمية; anzahl; stück; stückzahl; bestand; aantal;
    quantité; cantidad; quantità; quantidade; antal; antall; volym; ilość; jumlah saham; lembar; adet
  price: current price; last price; market price; close price; closing price; mark price; share price; price per
    share; unit price; price; last; last done; close; mark; سعر السوق; aktueller kurs; schlusskurs; kurs; slotkoers;
    koers; dernier cours; cours; precio; prezzo; preço; cotação; cena; harga; fiyat; السعر
  date: date; month; as of; as of date; as at; holdings date; position date; report date; datum; stichtag; fecha;
    data; dato; tanggal; tarikh; tarih; التاريخ
  fund: fund; fund ticker; etf ticker
  account: account number; account; account id; account name
  kind: asset class; asset category; security type; asset type; instrument type; holding type; class of shares; type
    of security; anlageklasse; beleggingscategorie; classe d'actifs; clase de activo; classe di attivo
  type: type
  exchange: listing exchange; primary exchange; exchange; market; börse; börsenplatz; handelsplatz; beurs; bourse;
    bolsa; borsa; börs; marknad; bursa; السوق
  country: location; country; standort; land; locatie; pays; localisation; país; localización; paese; negara; ülke;
    الدولة
  market currency: market currency; local currency; trading currency; marktwährung; handelswährung; marktvaluta;
    devise de marché; divisa de mercado; valuta di mercato; price currency; quote currency; quote ccy; local ccy
  currency: currency; ccy; währung; valuta; devise; divisa; moneda; moeda; waluta; mata uang; mata wang; para birimi;
    العملة
  trade: transaction type; action; buy/sell; side; activity; trans code; settlement date; settle date; proceeds;
    direction; long/short; position direction; date/time; transaktion; transaktionsart; transaktionstyp; typ av
    transaktion; transactie; opération; operación; operazione; jenis transaksi; نوع العملية

# Official lists, beside the columns' own names. `id` counts for the plain source alone.
lists:
  ticker: symbol; simbol; sembol
  id: code; stock code; kode; kode saham; kode efek; kod; kod saham; الرمز; رمز الشركة
  date: month; datum; tanggal; tarikh; tarih; التاريخ
  member: anggota; ahli; mitglied; üye; عضو

# The labels that WRDS's Excel exports can have in place of variable names. `codd` is WRDS's spelling.
wrds:
  date: names date; date (sas). last trading day of the month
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
  mktrf: excess return on the market; market excess return
  smb: small minus big return; small minus big
  hml: high minus low return; high minus low
  rmw: robust minus weak return; robust minus weak
  cma: conservative minus aggressive return; conservative minus aggressive
  umd: momentum factor; up minus down
  rf: risk free return rate; risk free interest rate; risk free rate

# Ken French's factors, as programs respell them.
french:
  mkt-rf: mkt.rf; mkt_rf; mkt rf; mkt - rf
  mom: momentum

# The plain tables, beside the columns' own names.
plain:
  currency: ccy; curr; curr.; crncy; curcd; currency code; iso currency code; mata uang; mata wang; para birimi;
    العملة
  mktrf: mkt.rf; rm-rf
  umd: mom; wml; momentum
  rf: risk-free return rate (one month treasury bill rate)

# What a wide sheet can call the figure in a column, beside the series' own names. Those under `other` are not read.
fields:
  adj_close: adjusted close; adjusted; adj. close; adjusted price; total return index; tot return ind;
    tot_return_index_gross_dvds; tot_return_index_net_dvds; ri; tri
  market_value: market cap; market capitalization; market capitalisation; company market cap; cur_mkt_cap; mv
  return: total return
  other: open; high; low; close; last; last price; close price; closing price; price close; volume; vol.; turnover;
    vwap; change; change %; dividends; stock splits; capital gains; px_last; px_open; px_high; px_low; px_volume; p;
    vo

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

# Words in the cells of holdings and lists. `summed` is what the rest of a total's label can be.
words:
  total: total; totals; subtotal; totale; totaal; totalt; summe; gesamt; gesamtsumme; zwischensumme; summa; razem;
    toplam; jumlah; الاجمالي; المجموع
  summed: grand; sub; sum; summary; account; accounts; portfolio; fund; overall; all; my; net; gross; assets; balance;
    holdings; investments; positions; securities; equity; equities; stock; stocks; shares; common; bonds; cash;
    market; value; long; short; other; and; of; for; in; us; usd; domestic; foreign; international; sector; energy;
    materials; industrials; consumer; discretionary; staples; health; care; healthcare; financials; information;
    technology; communication; services; utilities; real; estate
  buy: buy; bought; purchase; bot; kauf; koop; aankoop; achat; compra; acquisto; köp; kjøpt; kjøp; køb; osto; kupno;
    beli; alış; شراء; purchased; acquisition; subscription; pembelian; belian; alım; nákup; 買; 买入; 매수
  sell: sell; sold; sale; sld; verkauf; verkoop; vente; venta; venda; vendita; sälj; solgt; salg; myynti; sprzedaż;
    jual; satış; بيع; disposal; redemption; penjualan; jualan; satım; prodej; 売; 卖出; 매도
  stock: aktien; aktie; aandelen; actions; acciones; renta variable; azionario; azioni; ações; aktier; saham; hisse;
    أسهم
  member: true; yes; y; compliant; shariah compliant; sharia compliant; halal; ja; oui; ya; evet; syariah; patuh;
    patuh syariah; نعم; متوافق
  other: false; no; n; non compliant; not compliant; shariah non compliant; sharia non compliant; non shariah
    compliant; not shariah compliant; non sharia compliant; not sharia compliant; nein; non; tidak; hayır; non
    syariah; tidak patuh; tidak patuh syariah; لا; غير متوافق

# A name's first three or four letters do as well, where they fit no other month.
months:
  1: january; januar; jänner; januari; janvier; enero; gennaio; janeiro; ocak; يناير
  2: february; februar; februari; février; febrero; febbraio; fevereiro; şubat; فبراير
  3: march; märz; mrz; maart; mrt; mars; marzo; março; maret; mac; mart; مارس
  4: april; avril; abril; aprile; nisan; أبريل
  5: may; mai; mei; maj; mayo; maggio; maio; mayıs; مايو
  6: june; juni; juin; junio; giugno; junho; haziran; يونيو
  7: july; juli; juillet; julio; luglio; julho; julai; temmuz; يوليو
  8: august; augustus; augusti; août; agosto; agustus; agt; ogos; ağustos; أغسطس
  9: september; septembre; septiembre; settembre; setembro; eylül; سبتمبر
  10: october; oktober; octobre; octubre; ottobre; outubro; ekim; أكتوبر
  11: november; novembre; noviembre; novembro; kasım; نوفمبر
  12: december; dezember; décembre; diciembre; dicembre; dezembro; desember; disember; aralık; ديسمبر

# A currency, and how many of its subunit make one. Here letter case counts: GBp is not GBP.
subunits:
  GBP 100: GBp; GBX; GBx; gbx; p; pence; Pence
  ZAR 100: ZAc; ZAC; ZAr; ZAX
  ILS 100: ILA; ILa; ILs; agorot; Agorot
  USD 100: USc; USX; USd
  MYR 100: MYr; sen
  KWD 1000: KWf; KWF; KWd; fils

# Each market by its currency: the signs, countries and exchanges that show a row to be listed there.
markets:
  USD: us; usa; u.s.; u.s.a.; us$; u$; us dollar; us dollars; u.s. dollar; united states; vereinigte staaten;
    verenigde staten; états-unis; estados unidos; stati uniti; amerika serikat
  EUR: €; euro; de; fr; nl; es; it; be; ie; fi; at; pt; germany; deutschland; allemagne; alemania; france; frankreich;
    netherlands; niederlande; nederland; spain; spanien; españa; italy; italien; italia; belgium; ireland; finland;
    austria; portugal; xetra; frankfurt; euronext; xetr; xpar; xams
  GBP: £; gb; uk; united kingdom; vereinigtes königreich; royaume-uni; reino unido; london; lse; xlon
  CHF: ch; switzerland; schweiz; suisse; swiss; xswx
  SEK: se; sweden; schweden; sverige; stockholm
  DKK: dk; denmark; copenhagen
  NOK: no; norway; oslo
  CAD: ca; canada; kanada; toronto; tsx
  AUD: au; australia; australien; asx
  BRL: br; brazil; b3
  ZAR: za; south africa; johannesburg; jse
  ILS: il; israel; tel aviv
  JPY: jp; japan; japon; tokyo; tokio; xtks
  TWD: tw; taiwan; taipei; twse; xtai
  KRW: kr; korea; südkorea; kospi; kosdaq; krx
  HKD: hk; hong kong; hongkong; hkex; xhkg
  CNY: cn; china; shanghai; shenzhen
  INR: in; india; indien; bombay
  SGD: sg; singapore; sgx
  THB: th; thailand
  MYR: rm; m$; my; mys; malaysia; kuala lumpur; klse; xkls
  IDR: rp; id; idn; indonesia; indonesien; jakarta; idx; xidx
  PKR: pk; pak; pakistan; karachi; psx; xkar
  BDT: bd; bangladesh; dhaka
  TRY: tr; tur; turkey; türkiye; istanbul; bist; xist
  EGP: eg; egy; egypt; egyptian; egx
  SAR: sr; sa; sau; ksa; saudi; tadawul; xsau; السعودية; تداول
  AED: ae; uae; emirates; dubai; abu dhabi; dfm; adx
  QAR: qa; qatar
  KWD: kw; kuwait
  BHD: bh; bahrain
  OMR: om; oman; muscat
