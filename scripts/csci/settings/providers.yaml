# What `rulebook: providers` changes in defaults.yaml. The limits and their dates stay the paper's.
# No provider publishes SIC codes: those below are our reading of the activities that each one names.

accounts:  # Inferred: providers screen accounts once they are out, and the SEC allows 90 days for that.
  lag_months: 3
  max_age_months: 15  # They expire in the same month as under the paper's rules.

ratios:  # the CSCI's own figures
  cash_items: [cash_securities]
  impure: interest

sector:
  list: providers
  lists:
    providers:  # the CSCI's: what MSCI, Dow Jones and FTSE have in common
      activities: &most
        conventional_finance: &finance  # not property, its trusts, or the owners of royalties and patents
          {sic: [6000-6499, 6700-6791, 6793, 6796-6797, 6799]}
        alcohol: &alcohol
          {sic: [2080-2085, 5180-5182, 5813, 5921], let_out: [{sic: 2080, naics: 312111}]}
        tobacco: &tobacco {sic: [0132, 2100-2199, 5194, 5993]}
        gambling: &gambling {sic: [7948, 7990-7999], naics: [7132, 72112]}
        pork_and_other_meat: &meat {sic: [0213, 2011-2015, 5147]}
        weapons_and_defence: &defence {sic: [3480-3489, 3720-3731, 3760-3769, 3795, 3812]}
        hotels: &hotels {sic: [7000-7011]}
        film_television_and_music: &media {sic: [3652, 4832-4841, 7810-7841, 7900-7929]}
        restaurants: &restaurants {sic: [5810-5812]}
        groceries: &grocers {sic: [5140-5141, 5331, 5399-5412]}
      questionable: &unsettled
        drinks: &drinks {sic: [2080], let_out: [{sic: 2080, naics: 312111}]}
        poultry: &poultry {sic: [2015]}
        leisure: &leisure {sic: [7900, 7990-7992, 7996-7999]}
        aircraft_ships_and_navigation: &aircraft {sic: [3720-3731, 3812]}
        restaurants: *restaurants
        groceries: *grocers
        health_plans: &health_plans {sic: [6324]}
        payments_and_other_business_services: &services {sic: [7389]}
    msci: {activities: *most, questionable: *unsettled}
    djim: {activities: *most, questionable: *unsettled}
    ftse:
      activities: *most
      questionable:
        drinks: *drinks
        leisure: *leisure
        aircraft_ships_and_navigation: *aircraft
        hotels: *hotels
        film_television_and_music: *media
        restaurants: *restaurants
        groceries: *grocers
        health_plans: *health_plans
        payments_and_other_business_services: *services
    sp:
      activities:
        conventional_finance: *finance
        alcohol: *alcohol
        tobacco: *tobacco
        gambling: *gambling
        pork_and_other_meat: *meat
        weapons_and_defence: *defence
        payments_and_other_business_services: *services
        advertising: {sic: [7310-7319]}
        film_television_and_music: *media
        hotels: *hotels
        restaurants: *restaurants
        groceries: *grocers
      questionable:
        drinks: *drinks
        poultry: *poultry
        weapons_and_defence: *defence
        leisure: *leisure
        hotels: *hotels
        restaurants: *restaurants
        groceries: *grocers
        health_plans: *health_plans
        payments_and_other_business_services: *services

standards:
  aaoifi: &no_source
    sector_list: providers
    cash_items: [cash_securities]
    impure_income: interest
    sources:
      limits: &paper The paper's table 1.
      sectors: Inferred from the index providers' lists.
      cash: &cash_inferred Inferred from FTSE's and MSCI's definition.
      impure: &interest_inferred Inferred from FTSE's definition.
  sc_malaysia: *no_source
  djim:
    sector_list: djim
    cash_items: [cash_securities]
    impure_income: interest
    sources:
      limits: *paper
      sectors: >-
        Dow Jones's releases, as reported by planadviser.com and ipe.com. Restaurants, grocers and
        property trusts are inferred.
      cash: Dow Jones's release, as reported by planadviser.com.
      impure: *interest_inferred
  sp:
    sector_list: sp
    cash_items: [cash_securities]
    impure_income: interest
    entry: {debt: 0.31}
    sources:
      limits: *paper
      sectors: >-
        S&P's release, as reported by planadviser.com. Hotels, restaurants, grocers and property trusts
        are inferred from the holdings of the fund SPUS. Defence and payment processing are that fund's own
        rules, not S&P's.
      cash: *cash_inferred
      impure: *interest_inferred
      buffers: Inferred from a fund's holdings. A buffer of two points is reported only at second hand.
  ftse:
    sector_list: ftse
    cash_items: [cash_securities]
    impure_income: interest
    impure_with_sector: true
    sources:
      limits: &ftse ftserussell.com/products/indices/global-shariah
      sectors: >-
        ftserussell.com/products/indices/global-shariah. Hotels, media, restaurants, grocers and property
        trusts are inferred from a fund's holdings.
      cash: *ftse
      impure: *ftse
  msci: &msci
    sector_list: msci
    debt_items: [dltt, dlc, operating_leases]
    cash_items: [cash_securities]
    impure_income: interest
    entry: {debt: 0.30, cash: 0.30}
    unknown: {debt: fail, cash: fail, cash_receivables: fail}
    sources:
      limits: *paper
      sectors: >-
        msci.com/indexes/group/islamic-indexes. Restaurants, grocers and property trusts are inferred from
        a fund's holdings.
      debt: Operating leases are inferred from a fund's holdings.
      cash: &msci_page MSCI's page on its Islamic indexes, at msci.com.
      impure: *interest_inferred
      buffers: *msci_page
      unknown: >-
        MSCI Islamic Index Series Methodology, May 2011, section 2. That untagged interest does not count
        is inferred from a fund's holdings: MSCI has figures that filings leave out.
  msci_m: *msci
