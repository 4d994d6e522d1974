# What `rulebook: providers` changes in defaults.yaml. Each standard's `sources` say where its terms come
# from: the provider's own text, another's reading of it ("Second-hand"), or our inference ("Inferred").
# No provider publishes SIC codes: those below are our reading of the activities that each one names.

accounts:  # Inferred: providers screen accounts once they are out, and the SEC allows 90 days for that.
  lag_months: 3
  max_age_months: 15  # They expire in the same month as under the paper's rules.

ratios:  # the CSCI's own figures
  cash_items: [cash_securities]
  impure: interest

screens:  # Ours, not a provider's: docs/providers.md measures them.
  interest_ceiling: 0.08
  debt_ceiling: true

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
    djim_2026:
      activities:
        conventional_finance: *finance
        alcohol: *alcohol
        tobacco: *tobacco
        gambling: *gambling
        pork_and_other_meat: *meat
        weapons_other_than_defence: &arms {sic: [3480-3489]}
        restaurants: *restaurants
        groceries: *grocers
      questionable:
        drinks: *drinks
        poultry: *poultry
        leisure: *leisure
        weapons_other_than_defence: *arms
        restaurants: *restaurants
        groceries: *grocers
        health_plans: *health_plans
        payments_and_other_business_services: *services
    sc_malaysia:
      activities:
        conventional_finance: *finance
        alcohol: *alcohol
        tobacco: *tobacco
        gambling: *gambling
        pork_and_other_meat: *meat
        film_television_and_music: *media
        restaurants: *restaurants
        groceries: *grocers
      questionable:
        drinks: *drinks
        poultry: *poultry
        leisure: *leisure
        restaurants: *restaurants
        groceries: *grocers
        health_plans: *health_plans
        payments_and_other_business_services: *services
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
  aaoifi:
    sector_list: providers
    cash_items: [cash_securities]
    impure_income: interest
    rules:
      - {denominator: current_me, debt: 0.30, cash: 0.30}
    sources:
      limits: &paper The paper's table 1.
      denominator: Inferred. The paper has the year-end value, and an investor screens at the day's price.
      sectors: Inferred from the index providers' lists.
      cash: &cash_inferred Inferred from FTSE's and MSCI's definition.
      impure: &interest_inferred Inferred from FTSE's definition.
  sc_malaysia:
    sector_list: sc_malaysia
    cash_items: [cash_securities]
    impure_income: interest
    reviews: [5, 11]
    rules:
      - {denominator: total_assets}
      - {since: 2013-11, denominator: total_assets, debt: 0.33, cash: 0.33}
    sources:
      limits: The paper's table 1. That the ratios began on 29 November 2013 is from sc.com.my.
      sectors: >-
        sc.com.my, whose list names neither weapons nor hotels. Media, restaurants, grocers and property
        trusts are inferred from the index providers' lists.
      cash: *cash_inferred
      impure: *interest_inferred
      reviews: Twice a year by sc.com.my. The months are second-hand.
  djim:
    sector_list: djim
    cash_items: [cash_securities]
    impure_income: interest
    impure_with_sector: true
    buffer: 0.02
    buffer_reviews: 3
    reviews: &quarterly [3, 6, 9, 12]
    rules:
      - {denominator: mean_me_24, debt: 0.33, cash: 0.33, receivables: 0.33}
      - {since: 2023-09, denominator: mean_me_24, debt: 0.33}
      - {since: 2026-02, denominator: mean_me_24, debt: 0.33, sector_list: djim_2026}
      - {since: 2026-09, denominator: mean_me_24, debt: 0.30, cash: 0.30, sector_list: djim_2026}
    sources:
      limits: &limits_2026 >-
        The paper's table 1. Those from September 2026 are second-hand: two readings date them to the 18th,
        and a third to the 21st.
      sectors: >-
        Dow Jones's releases, as reported by planadviser.com and ipe.com. The list from February 2026 is
        second-hand, from one reading. Restaurants, grocers and property trusts are inferred.
      cash: Dow Jones's release, as reported by planadviser.com.
      impure: *interest_inferred
      shared_limit: &second_hand Second-hand.
      buffers: *second_hand
      reviews: &quarterly_source Quarterly at second hand. The months are inferred.
  sp:
    sector_list: sp
    cash_items: [cash_securities]
    impure_income: interest
    impure_with_sector: true
    buffer: 0.02
    buffer_reviews: 3
    rules:
      - {denominator: mean_me_36, debt: 0.33, cash: 0.33, receivables: 0.49}
      - {since: 2023-09, denominator: mean_me_36, debt: 0.33}
      - {since: 2026-09, denominator: mean_me_36, debt: 0.30, cash: 0.30}
    sources:
      limits: *limits_2026
      sectors: >-
        S&P's release, as reported by planadviser.com. Hotels, restaurants, grocers and property trusts
        are inferred from the holdings of the fund SPUS. Defence and payment processing are that fund's own
        rules, not S&P's.
      cash: *cash_inferred
      impure: *interest_inferred
      shared_limit: *second_hand
      buffers: Second-hand. That its reviews are monthly is inferred.
  ftse:
    sector_list: ftse
    cash_items: [cash_securities]
    impure_income: interest
    impure_with_sector: true
    reviews: *quarterly
    sources:
      limits: ftserussell.com/products/indices/global-shariah, and HLAL's prospectus of September 2025.
      sectors: >-
        ftserussell.com/products/indices/global-shariah. Hotels, media, restaurants, grocers and property
        trusts are inferred from a fund's holdings.
      cash: &ftse ftserussell.com/products/indices/global-shariah
      impure: *ftse
      shared_limit: *ftse
      reviews: *quarterly_source
  msci_m: &msci
    sector_list: msci
    debt_items: [dltt, dlc, operating_leases]
    cash_items: [cash_securities]
    impure_income: interest
    impure_with_sector: true
    entry: {debt: 0.30, cash: 0.30, cash_receivables: 0.46}
    unknown: {debt: fail, cash: fail, cash_receivables: fail}
    sources:
      limits: *paper
      sectors: >-
        msci.com/indexes/group/islamic-indexes. Restaurants, grocers and property trusts are inferred from
        a fund's holdings.
      debt: Operating leases are inferred from a fund's holdings.
      cash: MSCI's page on its Islamic indexes, at msci.com.
      impure: *interest_inferred
      shared_limit: *second_hand
      buffers: >-
        MSCI's page on its Islamic indexes, for 30% to enter. The 46% on cash and receivables, and the 35% to
        leave on assets, are second-hand.
      unknown: >-
        MSCI Islamic Index Series Methodology, May 2011, section 2. That untagged interest does not count
        is inferred from a fund's holdings: MSCI has figures that filings leave out.
  msci: *msci
  msci.exit: {debt: 0.35, cash: 0.35}
  ojk:
    name: OJK Daftar Efek Syariah
    label: OJK
    sector_list: providers
    cash_items: [cash_securities]
    impure_income: interest
    impure_with_sector: true
    reviews: [5, 11]
    rules:
      - {denominator: total_assets, debt: 0.45, impure: 0.10, sector: 0.10}
      - {since: 2026-04, denominator: total_assets, debt: 0.45}
    sources:
      limits: >-
        Second-hand, from press reports of POJK 8/2025. The debt limit is to fall to 33% over ten years, in
        steps that we could not date.
      sectors: Inferred from the index providers' lists.
      cash: *cash_inferred
      impure: *interest_inferred
      shared_limit: *second_hand
      reviews: *second_hand
