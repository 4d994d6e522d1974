# The words that tell a business from its name: a line of revenue in a filing, or an industry.
#
# Case, accents and punctuation do not count, & is "and", and * ends a stem. Where phrases overlap, the
# longest wins. Of the rest, prohibited comes before doubtful. A word after "non" does not count. A name with
# none of these words is allowed.
# No entry names a firm. `sector.words` adds to this table and overrides it.
#
# A line of revenue gets its activity's `sic`, so each standard's own list says whether it counts: the paper's
# has no defence, and only S&P's has advertising.

activities:
  conventional_finance:
    sic: 6153
    prohibited: [bank, banks, banking, bancorp*, lending, lender*, loan, loans, mortgage*, credit, financing,
      finance, financial, financials, interest income, interest revenue*, interest and fee*, interest earned,
      interest on, investment income, pawn*, payday, microfinanc*, securitiz*, securitis*, savings, thrift*, capital markets,
      brokerage, stockbrok*, securities, factoring,
      perbankan, pembiayaan, keuangan, kewangan, bankac*, bankalar, banque*, بنوك, البنوك, مصارف, المصارف]
    doubtful: [leasing, fintech, financial technology, interest, crypto*, bitcoin, digital asset*, derivative*,
      asset management, wealth management, investment management, investment compan*, payment network*,
      credit card fee*, credit services, credit rating*, credit bureau*, financial data, financial exchange*,
      financial institution*, financial advisory, mortgage solutions, mortgage technology, banking solutions,
      card fee*, interchange, stablecoin*, modaraba*]
  insurance:
    sic: 6311
    prohibited: [insurance*, insurer*, reinsur*, reasuran*, premiums, premium revenue*, earned premium, life assurance,
      annuit*, casualty, surety, asuransi, insurans, sigorta*, تأمين, التأمين]
    doubtful: [policy charges, insurance recover*, underwriting, home warrant*, health plan*, managed care, managed health care]
  alcohol:
    sic: 2082
    prohibited: [alcohol, alcoholic, beer, beers, brewer*, brewing, wine, wines, winer*, vintner*, spirits,
      liquor*, distiller*, distilled, whisk*, bourbon, vodka, tequila, rum, gin, cognac, champagne, cider,
      hard seltzer*, malt beverage*, pubs, nightclub*, night club*, daylife, nightlife, minuman keras]
    doubtful: [food and beverage*, beverage and food, vineyard*]
  tobacco:
    sic: 2111
    prohibited: [tobacco*, cigar*, smokeable, smokeless, snuff, snus, nicotine, vape*, vaping, e vapor,
      cannabis, marijuana, rokok, tembakau, تبغ, التبغ]
    doubtful: [hemp, smoke free, combustibles]
  gambling:
    sic: 7993
    prohibited: [gambling, casino*, betting, wager*, lotter*, ilottery, sportsbook*, sports book*, igaming,
      i gaming, slot machine*, slots, table games, poker, bingo, pari mutuel, racetrack*, horse racing, gaming machine*,
      gaming operation*, number forecast*, perjudian, kasino]
    doubtful: [gaming, racing, fantasy sports, sweepstake*]
  adult_entertainment:
    sic: 7993
    prohibited: [adult entertainment, adult content, pornograph*, erotic*]
    doubtful: [dating]
  pork_and_other_meat:
    sic: 2013
    prohibited: [pork, swine, hog, hogs, pig, pigs, bacon, ham, hams]
    doubtful: [meat, meats, sausage*, beef, poultry, chicken, deli]
  weapons_and_defence:
    sic: 3795
    prohibited: [defense, defence, weapon*, missile*, munition*, ordnance, armament*, military, combat, warship*,
      warfare, submarines, naval]
    doubtful: [aeronautics, aerospace, aerospace and defen*, aerospace defen*, government, national security, marine systems,
      mission systems, tactical, department of defen*]
  small_arms:
    sic: 3484
    prohibited: [ammunition, firearm*, handgun*, long gun*, rifles, pistols]
  hotels:
    sic: 7011
    prohibited: [hotel, hotels]
    doubtful: [lodging, resort, resorts, hospitality, rooms, cruises, cruise line*]
  film_television_and_music:
    sic: 7812
    prohibited: [cinema*, movie*, motion picture*, theatrical, theatre*, theater*, box office, filmed, music,
      television network*, cable network*, linear network*, broadcasting, entertainment distribution, concert*,
      admission*]
    doubtful: [entertainment, streaming, television, studios, theme park*, park admission*]
  advertising:
    sic: 7311
    doubtful: [advertis*]
  restaurants:
    sic: 5812
    doubtful: [restaurant*]
  groceries:
    sic: 5411
    doubtful: [grocer*, supermarket*, hypermarket*, convenience store*, sundries, fresh food*]

# Phrases that hold one of the words above, and mean something else.
allowed: [alcohol free, alcohol testing, industrial alcohol, distillers grain*, root beer, ginger beer, cotton gin,
  video gaming, pc gaming, console gaming, blood bank*, power bank*, tax credit, regulatory credit, carbon credit,
  emission credit, energy credit, energy savings, cyber defen*, threat defen*, commercial aerospace,
  freight brokerage, truck brokerage, customs brokerage, real estate brokerage, working interest, royalty interest,
  home theat*, operating theat*, pig iron, plant based meat*, coffee brew*, cider vinegar]

# A bank or insurer with one of these in its name is not conventional.
islamic: [islamic, shariah, sharia, syariah, takaful, retakaful, katılım, تكافل, التكافل, إسلامية, الإسلامية]

# A name that also has one of these is a supplier's, as "insurance software" is: doubtful, not prohibited.
suppliers: [software, analytics, data, consulting, packaging, printing, customers, clients, end market*, vertical*]

# A name is cut off at any of these: "Company excluding Credit" is no lender.
exclusions: [excluding, excl, except, other than, net of, before]

# Where two other lines of a split are named like these, it is by customers' industries, by who pays a hospital, or by
# kind of haulage: "Financial services", "Insurers" or "Brokerage" is then doubtful, not prohibited.
customers: [healthcare, health, life sciences, public sector, public service*, communications, telecom*,
  manufacturing, education, hi tech, high tech, travel, emerging, resources,
  medicare, medicaid, self pay, patient*, payer*, payor*, truckload, intermodal, dedicated]

# Beside a line that is named like these, "Gaming" is video games.
computing: [compute, computing, data center*, datacenter*, networking, graphics, visualization, semiconductor*,
  embedded, peripheral*, keyboard*, consoles, search, cloud, server*]
