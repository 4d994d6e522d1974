# How the us-gaap tags of one annual report become Compustat's items.
#
# A capitalised name is a tag. A name in small letters is another entry of this file. A leading minus
# subtracts. An entry with no known term is unknown, never 0.
#
#   first     the first known term
#   largest   the largest known term: of two measures of one thing, the smaller is only a part of it.
#             An earlier term within 5% of the largest is kept, so balance sheet lines come first.
#   prefer    the same, but within 25%: the later terms are rougher, and only catch a large omission
#   sum       the known terms, added
#   distinct  the same, but equal amounts count once: filers often give one amount two tags
#   adjust    the first term, which must be known, plus those of the others that are
#   all       the terms, added, only if every one is known
#   beside    the first term, plus the second if that is over 25% larger, and so cannot be a part of it
#   fits      the first term, only if the second is known and has room for it
#   over      the first term, only if it is over 25% larger than the second, or that is unknown
#   near      the first term, unless it is over 25% larger than the second
#   interest  a twentieth of the term: what a debt of that size might cost
#   within    the first term, unless it exceeds the second, which shows that it counts something twice
#
# Two names are no tags. BalanceSheetDebt and BalanceSheetDebtCurrent are the lines of a document's own balance
# sheet that are debt by their name, under any tag and of every segment. Company facts have neither.

# ---- Assets and revenue --------------------------------------------------------------------------------

at: {first: [Assets, LiabilitiesAndStockholdersEquity]}

sale:
  first:
    - prefer:
        - largest:
            - Revenues
            - RevenuesNetOfInterestExpense
            - SalesRevenueNet
            - RegulatedAndUnregulatedOperatingRevenue
            - contract_revenue
        - {all: [GrossProfit, cogs]}
        - {adjust: [InterestAndDividendIncomeOperating, NoninterestIncome]}
        - revenue_by_kind
        - adjust:
            - contract_revenue
            - {first: [RevenueNotFromContractWithCustomer, OperatingLeaseLeaseIncome]}
    - {all: [OperatingIncomeLoss, CostsAndExpenses]}
    - {all: [pretax_income, CostsAndExpenses]}
    - {all: [InterestIncomeExpenseNet, NoninterestIncome]}
    - largest:
        - OperatingLeaseLeaseIncome
        - GrossInvestmentIncomeOperating
        - InterestAndFeeIncomeLoansAndLeases
revt: sale

contract_revenue:
  first:
    - RevenueFromContractWithCustomerExcludingAssessedTax
    - RevenueFromContractWithCustomerIncludingAssessedTax

revenue_by_kind:  # mostly tags that were retired in 2018
  largest:
    - sum:
        - {first: [SalesRevenueGoodsNet, SalesRevenueGoodsGross]}
        - {first: [SalesRevenueServicesNet, SalesRevenueServicesGross]}
    - {first: [RealEstateRevenueNet, OperatingLeasesIncomeStatementLeaseRevenue]}
    - {first: [UtilityRevenue, {sum: [RegulatedOperatingRevenue, UnregulatedOperatingRevenue]}]}
    - {sum: [ElectricUtilityRevenue, GasDomesticRegulatedRevenue]}
    - first:
        - HealthCareOrganizationRevenueNetOfPatientServiceRevenueProvisions
        - HealthCareOrganizationPatientServiceRevenueLessProvisionForBadDebts
        - HealthCareOrganizationRevenue
        - HealthCareOrganizationPatientServiceRevenue
    - {first: [OilAndGasRevenue, OilAndGasSalesRevenue]}
    - RefiningAndMarketingRevenue
    - RevenueMineralSales
    - ContractsRevenue
    - HomeBuildingRevenue
    - FoodAndBeverageRevenue
    - RevenueFromLeasedAndOwnedHotels
    - FinancialServicesRevenue
    - TechnologyServicesRevenue
    - LicenseAndServicesRevenue
    - AdvertisingRevenue
    - InvestmentAdvisoryManagementAndAdministrativeFees
    - RevenuesExcludingInterestAndDividends
    - ElectricalTransmissionAndDistributionRevenue
    - RevenueOilAndGasServices

# ---- Debt: borrowings and finance leases. Operating leases are left out. -------------------------------

dltt: {adjust: [debt, -dlc]}
dlc:  # Far more than the balance sheet shows is a note's figure, counted twice or since repaid.
  largest:
    - {near: [tagged_current_debt, BalanceSheetDebtCurrent]}
    - BalanceSheetDebtCurrent
debt: {largest: [tagged_debt, BalanceSheetDebt]}

tagged_current_debt:
  prefer:
    - DebtCurrent
    - {within: [{distinct: [current_maturities, short_term_borrowings]}, LiabilitiesCurrent]}
    - current_maturities
    - short_term_borrowings

tagged_debt:
  prefer:
    - first:
        - prefer:
            - carrying_amount
            - {within: [principal, lt]}
            - {within: [debt_by_kind, lt]}
        - noncurrent_debt
        - {within: [fair_value, lt]}
    - {within: [{adjust: [noncurrent_by_kind, dlc]}, lt]}
    - {sum: [dlc, noncurrent_leases]}
    - finance_leases

carrying_amount:
  largest:
    - first:
        - {within: [{adjust: [noncurrent_debt, dlc]}, lt]}
        - all_debt
        - largest:
            - {within: [{adjust: [noncurrent_by_kind, dlc, noncurrent_leases]}, lt]}
            - {within: [{adjust: [long_term_debt, {adjust: [dlc, -current_long_term_debt]}]}, lt]}
            - {within: [debt_by_kind, lt]}
    - {within: [all_debt, lt]}
    - {within: [long_term_debt, lt]}

current_long_term_debt: {first: [current_maturities, NotesPayableCurrent]}

noncurrent_debt:
  largest:
    - LongTermDebtAndCapitalLeaseObligations
    - adjust:
        - {beside: [{first: [LongTermDebtNoncurrent, LongTermNotesAndLoans]}, noncurrent_convertibles]}
        - noncurrent_leases

all_debt: {largest: [DebtAndCapitalLeaseObligations, DebtLongtermAndShorttermCombinedAmount]}

long_term_debt:  # with its current maturities
  first:
    - LongTermDebtAndCapitalLeaseObligationsIncludingCurrentMaturities
    - {adjust: [{beside: [LongTermDebt, noncurrent_convertibles]}, finance_leases]}

current_maturities:
  largest:
    - LongTermDebtAndCapitalLeaseObligationsCurrent
    - sum:
        - prefer:
            - LongTermDebtCurrent
            - distinct:
                - largest:
                    - ConvertibleDebtCurrent
                    - ConvertibleNotesPayableCurrent
                    - ConvertibleSubordinatedDebtCurrent
                - {largest: [SeniorNotesCurrent, UnsecuredDebtCurrent, MediumtermNotesCurrent]}
                - {largest: [SecuredDebtCurrent, LoansPayableCurrent, LoansPayableToBankCurrent]}
                - {largest: [SubordinatedDebtCurrent, JuniorSubordinatedNotesCurrent]}
                - {largest: [OtherLongTermDebtCurrent, OtherNotesPayableCurrent, OtherLoansPayableCurrent]}
                - NotesPayableRelatedPartiesClassifiedCurrent
        - current_leases

short_term_borrowings:
  prefer:
    - ShortTermBorrowings
    - distinct:
        - largest:
            - ShortTermBankLoansAndNotesPayable
            - NotesAndLoansPayableCurrent
            - NotesPayableCurrent
            - NotesPayableToBankCurrent
            - LinesOfCreditCurrent
            - CommercialPaper
            - CommercialPaperAtCarryingValue
        - OtherShortTermBorrowings
        - ShortTermNonBankLoansAndNotesPayable
        - BridgeLoan
        - WarehouseAgreementBorrowings
        - SecuritiesSoldUnderAgreementsToRepurchase

noncurrent_by_kind:
  distinct:
    - noncurrent_convertibles
    - {largest: [LongTermNotesPayable, SeniorLongTermNotes, UnsecuredLongTermDebt, MediumtermNotesNoncurrent]}
    - largest:
        - SecuredLongTermDebt
        - LongTermLoansPayable
        - LongTermLoansFromBank
        - NotesPayableToBankNoncurrent
    - {largest: [SubordinatedLongTermDebt, JuniorSubordinatedLongTermNotes]}
    - {largest: [OtherLongTermDebtNoncurrent, OtherLongTermNotesPayable, OtherLoansPayableLongTerm]}
    - LongTermLineOfCredit
    - CommercialPaperNoncurrent
    - LongTermTransitionBond
    - LongTermPollutionControlBond
    - NotesPayableRelatedPartiesNoncurrent
noncurrent_convertibles:
  largest: [ConvertibleDebtNoncurrent, ConvertibleLongTermNotesPayable, ConvertibleSubordinatedDebtNoncurrent]

debt_by_kind:  # of any term, as on a balance sheet that has no current section
  largest:
    - NotesAndLoansPayable
    - distinct:
        - {largest: [ConvertibleDebt, ConvertibleNotesPayable, ConvertibleSubordinatedDebt]}
        - {largest: [NotesPayable, SeniorNotes, UnsecuredDebt, MediumTermNotes]}
        - {largest: [SecuredDebt, NonRecourseDebt]}
        - {largest: [LoansPayable, LoansPayableToBank, NotesPayableToBank]}
        - largest:
            - SubordinatedDebt
            - JuniorSubordinatedNotes
            - JuniorSubordinatedDebentureOwedToUnconsolidatedSubsidiaryTrust
        - {largest: [OtherLongTermDebt, OtherNotesPayable, OtherBorrowings, OtherLoansPayable]}
        - {largest: [LineOfCredit, LineOfCreditFacilityAmountOutstanding]}
        - {largest: [AdvancesFromFederalHomeLoanBanks, FederalHomeLoanBankAdvancesLongTerm]}
        - NotesPayableRelatedPartiesCurrentAndNoncurrent
        - SecuritiesSoldUnderAgreementsToRepurchase

principal:  # from the notes, before any discount
  largest:
    - DebtInstrumentCarryingAmount
    - sum:
        - LongTermDebtMaturitiesRepaymentsOfPrincipalInNextTwelveMonths
        - LongTermDebtMaturitiesRepaymentsOfPrincipalInYearTwo
        - LongTermDebtMaturitiesRepaymentsOfPrincipalInYearThree
        - LongTermDebtMaturitiesRepaymentsOfPrincipalInYearFour
        - LongTermDebtMaturitiesRepaymentsOfPrincipalInYearFive
        - LongTermDebtMaturitiesRepaymentsOfPrincipalAfterYearFive
    - sum:
        - LongTermDebtAndCapitalLeaseObligationsRepaymentsOfPrincipalInNextTwelveMonths
        - LongTermDebtAndCapitalLeaseObligationsMaturitiesRepaymentsOfPrincipalInYearTwo
        - LongTermDebtAndCapitalLeaseObligationsMaturitiesRepaymentsOfPrincipalInYearThree
        - LongTermDebtAndCapitalLeaseObligationsMaturitiesRepaymentsOfPrincipalInYearFour
        - LongTermDebtAndCapitalLeaseObligationsMaturitiesRepaymentsOfPrincipalInYearFive
        - LongTermDebtAndCapitalLeaseObligationsMaturitiesRepaymentsOfPrincipalAfterYearFive

fair_value: {largest: [LongTermDebtFairValue, DebtInstrumentFairValue, NotesPayableFairValueDisclosure]}

finance_leases:
  first:
    - FinanceLeaseLiability
    - CapitalLeaseObligations
    - {sum: [current_leases, noncurrent_leases]}
current_leases: {first: [FinanceLeaseLiabilityCurrent, CapitalLeaseObligationsCurrent]}
noncurrent_leases: {first: [FinanceLeaseLiabilityNoncurrent, CapitalLeaseObligationsNoncurrent]}

# ---- Cash and investments ------------------------------------------------------------------------------

che:
  largest:
    - {adjust: [cash, ivst]}
    - CashCashEquivalentsAndShortTermInvestments

cash:  # with restricted cash that is a current asset, as in Compustat
  first:
    - adjust:
        - first:
            - CashAndCashEquivalentsAtCarryingValue
            - {adjust: [CashAndDueFromBanks, InterestBearingDepositsInBanks, FederalFundsSold]}
        - restricted_cash
    - {adjust: [CashCashEquivalentsRestrictedCashAndRestrictedCashEquivalents, -noncurrent_restricted_cash]}
    - CashAndCashEquivalentsAtCarryingValueIncludingDiscontinuedOperations
    - CashCashEquivalentsRestrictedCashAndRestrictedCashEquivalentsIncludingDisposalGroupAndDiscontinuedOperations
    - {sum: [Cash, CashEquivalentsAtCarryingValue]}
    - CashAndCashEquivalentsFairValueDisclosure

restricted_cash:
  largest:
    - RestrictedCashAndCashEquivalentsAtCarryingValue
    - RestrictedCashCurrent
    - RestrictedCashAndInvestmentsCurrent
    - RestrictedCashEquivalentsCurrent
    - RestrictedInvestmentsCurrent
noncurrent_restricted_cash: {first: [RestrictedCashAndCashEquivalentsNoncurrent, RestrictedCashNoncurrent]}

ivst:
  first:
    - largest:
        - ShortTermInvestments
        - MarketableSecuritiesCurrent
        - sum:
            - largest:
                - AvailableForSaleSecuritiesCurrent
                - AvailableForSaleSecuritiesDebtSecuritiesCurrent
                - DebtSecuritiesAvailableForSaleExcludingAccruedInterestCurrent
                - DebtSecuritiesCurrent
            - largest:
                - HeldToMaturitySecuritiesCurrent
                - DebtSecuritiesHeldToMaturityAmortizedCostAfterAllowanceForCreditLossCurrent
                - DebtSecuritiesHeldToMaturityExcludingAccruedInterestAfterAllowanceForCreditLossCurrent
            - {largest: [TradingSecuritiesCurrent, TradingSecuritiesDebtCurrent]}
            - {largest: [OtherShortTermInvestments, OtherMarketableSecuritiesCurrent]}
    - {all: [CashCashEquivalentsAndShortTermInvestments, -CashAndCashEquivalentsAtCarryingValue]}
    - {within: [{adjust: [MarketableSecurities, -noncurrent_investments]}, at]}
    - {fits: [unplaced_securities, spare_current_assets]}

# Where a filer has its own tag for the balance sheet's line, the notes still give the securities' total.
unplaced_securities: {adjust: [debt_securities, -noncurrent_securities, -DecommissioningFundInvestments]}
spare_current_assets: {adjust: [AssetsCurrent, -cash, -rect, -other_current_assets]}

noncurrent_investments:
  largest:
    - LongTermInvestments
    - MarketableSecuritiesNoncurrent
    - {sum: [noncurrent_debt_securities, noncurrent_stakes]}
noncurrent_stakes: {largest: [OtherLongTermInvestments, EquitySecuritiesFVNINoncurrent]}
noncurrent_debt_securities:
  sum:
    - largest:
        - AvailableForSaleSecuritiesNoncurrent
        - AvailableForSaleSecuritiesDebtSecuritiesNoncurrent
        - DebtSecuritiesAvailableForSaleExcludingAccruedInterestNoncurrent
        - DebtSecuritiesNoncurrent
    - largest:
        - HeldToMaturitySecuritiesNoncurrent
        - DebtSecuritiesHeldToMaturityAmortizedCostAfterAllowanceForCreditLossNoncurrent
        - DebtSecuritiesHeldToMaturityExcludingAccruedInterestAfterAllowanceForCreditLossNoncurrent

noncurrent_securities: {largest: [MarketableSecuritiesNoncurrent, noncurrent_debt_securities]}

ivao:  # with long-term receivables, and without equity-method stakes that have a tag of their own
  sum:
    - first:
        - largest: [noncurrent_investments, {all: [other_debt_securities, noncurrent_stakes]}]
        - LongTermInvestmentsAndReceivablesNet
        - other_securities
    - largest:
        - LongTermAccountsNotesAndLoansReceivableNetNoncurrent
        - NotesAndLoansReceivableNetNoncurrent
        - FinancingReceivableExcludingAccruedInterestAfterAllowanceForCreditLossNoncurrent

# Where short-term investments have their own line, the notes' totals hold cash equivalents too.
other_securities:
  within: [{adjust: [securities, {all: [-ivst, -cash]}]}, {all: [at, -che]}]
other_debt_securities:  # They can be cash equivalents, unless the balance sheet has a gap for them.
  fits:
    - {adjust: [debt_securities, {all: [-ivst, -cash]}]}
    - {adjust: [at, -che, -rect, -noncurrent_stakes, -other_current_assets, -other_noncurrent_assets]}

securities:  # of any term
  largest:
    - Investments
    - MarketableSecurities
    - sum:
        - debt_securities
        - largest:
            - TradingSecurities
            - TradingSecuritiesDebt
            - EquitySecuritiesFvNi
            - EquitySecuritiesFvNiCurrentAndNoncurrent
    - OtherInvestments
debt_securities:
  sum:
    - largest:
        - AvailableForSaleSecurities
        - AvailableForSaleSecuritiesDebtSecurities
        - DebtSecuritiesAvailableForSaleExcludingAccruedInterest
        - AvailableForSaleSecuritiesFairValueDisclosure
    - largest:
        - HeldToMaturitySecurities
        - DebtSecuritiesHeldToMaturityAmortizedCostAfterAllowanceForCreditLoss
        - DebtSecuritiesHeldToMaturityExcludingAccruedInterestAfterAllowanceForCreditLoss

# ---- Receivables ---------------------------------------------------------------------------------------

rect:
  first:
    - largest:
        - ReceivablesNetCurrent
        - AccountsNotesAndLoansReceivableNetCurrent
        - AccountsAndOtherReceivablesNetCurrent
        - adjust:
            - AccountsReceivableNetCurrent
            - {largest: [OtherReceivablesNetCurrent, NontradeReceivablesCurrent]}
            - current_loans
            - IncomeTaxesReceivable
    - sum:
        - largest:
            - AccountsReceivableNet
            - AccountsAndNotesReceivableNet
            - {adjust: [AccountsReceivableGrossCurrent, -AllowanceForDoubtfulAccountsReceivableCurrent]}
            - {adjust: [AccountsReceivableGross, -AllowanceForDoubtfulAccountsReceivable]}
            - {sum: [AccountsReceivableBilledForLongTermContractsOrPrograms, BilledContractReceivables]}
            - ContractWithCustomerReceivableAfterAllowanceForCreditLossCurrent
            - ContractWithCustomerReceivableAfterAllowanceForCreditLoss
            - PremiumsAndOtherReceivablesNet
            - PremiumsReceivableAtCarryingValue
            - ReceivablesFromCustomers
            - OilAndGasJointInterestBillingReceivablesCurrent
        - first:
            - current_loans
            - largest:
                - LoansAndLeasesReceivableNetReportedAmount
                - FinancingReceivableExcludingAccruedInterestAfterAllowanceForCreditLoss
                - NotesReceivableNet
                - LoansReceivableNet
        - {largest: [OtherReceivablesNetCurrent, NontradeReceivablesCurrent, OtherReceivables]}

current_loans:
  largest:
    - NotesAndLoansReceivableNetCurrent
    - FinancingReceivableExcludingAccruedInterestAfterAllowanceForCreditLossCurrent

# ---- Interest and other non-operating income -----------------------------------------------------------

idit:  # inside revenue and outside it
  distinct:
    - interest_in_revenue
    - first:
        - {largest: [interest_on_funds, investment_income]}
        - {largest: [InterestAndOtherIncome, gross_of_net_interest]}

interest_in_revenue: {largest: [InterestAndDividendIncomeOperating, InterestIncomeOperating, loan_interest]}
loan_interest:
  distinct:
    - largest:
        - InterestAndFeeIncomeLoansAndLeases
        - {sum: [InterestAndFeeIncomeLoansConsumer, InterestAndFeeIncomeLoansCommercial]}
        - InterestAndFeeIncomeLoansAndLeasesHeldInPortfolio
        - InterestAndFeeIncomeOtherLoans
    - largest:
        - SalesTypeAndDirectFinancingLeasesInterestIncome
        - SalesTypeLeaseInterestIncomeLeaseReceivable
        - DirectFinancingLeaseInterestIncomeLeaseReceivable

interest_on_funds:
  largest:
    - InvestmentIncomeInterest
    - InvestmentIncomeInterestAndDividend
    - InterestIncomeOther
    - InterestIncomeInterestEarningAsset
    - InterestAndDividendIncomeSecurities
    - InterestIncomeSecuritiesTaxable
    - InterestIncomeDepositsWithFinancialInstitutions
    - InterestIncomeMoneyMarketDeposits
investment_income: {largest: [InvestmentIncomeNonoperating, InvestmentIncomeNet, NetInvestmentIncome]}

# Net interest says little of the gross figure, and filers often give a net expense the wrong sign. So it
# counts only where it is too large to be an expense, and then with the expense added back.
gross_of_net_interest: {largest: [net_interest_income, {all: [net_interest_income, gross_interest_cost]}]}
net_interest_income:
  over:
    - {first: [InterestIncomeExpenseNonoperatingNet, InterestIncomeExpenseNet, InterestRevenueExpenseNet]}
    - {first: [gross_interest_cost, {interest: [debt]}]}
gross_interest_cost:
  prefer:
    - {first: [InterestExpenseNonoperating, InterestExpense]}
    - {largest: [InterestAndDebtExpense, InterestExpenseDebt, InterestExpenseBorrowings]}
    - {first: [InterestPaidNet, InterestPaid]}

nopi:  # all that lies between operating and pre-tax income, but for interest expense
  first:
    - {adjust: [{all: [pretax_income, -OperatingIncomeLoss]}, interest_expense]}
    - {first: [OtherNonoperatingIncomeExpense, OtherNonoperatingIncome, NonoperatingIncomeExpense]}

pretax_income:
  first:
    - IncomeLossFromContinuingOperationsBeforeIncomeTaxesExtraordinaryItemsNoncontrollingInterest
    - IncomeLossFromContinuingOperationsBeforeIncomeTaxesMinorityInterestAndIncomeLossFromEquityMethodInvestments
    - all:
        - IncomeLossFromContinuingOperationsBeforeIncomeTaxesDomestic
        - IncomeLossFromContinuingOperationsBeforeIncomeTaxesForeign

interest_expense:
  first:
    - InterestExpenseNonoperating
    - InterestExpense
    - InterestAndDebtExpense
    - InterestExpenseDebt
    - net_interest_expense
net_interest_expense:
  first: [-InterestIncomeExpenseNonoperatingNet, -InterestIncomeExpenseNet, -InterestRevenueExpenseNet]

# ---- What the index providers' rules need --------------------------------------------------------------

operating_leases:
  largest:
    - OperatingLeaseLiability
    - {sum: [OperatingLeaseLiabilityCurrent, OperatingLeaseLiabilityNoncurrent]}

interest_income:  # Investment income can hold gains, so interest comes first.
  distinct:
    - interest_in_revenue
    - first:
        - interest_on_funds
        - investment_income
        - {largest: [InterestAndOtherIncome, gross_of_net_interest]}

cash_securities:
  adjust: [che, {first: [noncurrent_securities, insurers_portfolio, {within: [other_debt_securities, ivao]}]}]
# Other firms' long-term investments may be stakes. Those of one that earns premiums are mostly bonds.
insurers_portfolio: {fits: [LongTermInvestments, {all: [at, premiums]}]}

# ---- Side businesses that have tags of their own -------------------------------------------------------

premiums:
  largest:
    - PremiumsEarnedNet
    - InsuranceServicesRevenue
    - HealthCareOrganizationPremiumRevenue
    - SupplementaryInsuranceInformationPremiumRevenue
    - sum: [PremiumsEarnedNetPropertyAndCasualty, PremiumsEarnedNetLife, PremiumsEarnedNetAccidentAndHealth]
unearned_premiums: UnearnedPremiums
lending_revenue: {largest: [loan_interest, FinancialServicesRevenue]}

# ---- Controls of the cross-sectional regressions -------------------------------------------------------

seq:
  first:
    - StockholdersEquity
    - {adjust: [StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest, -MinorityInterest]}
    - PartnersCapital
    - MembersEquity
ceq: {adjust: [seq, -pstk]}
lt:
  first:
    - Liabilities
    - {all: [at, -StockholdersEquityIncludingPortionAttributableToNoncontrollingInterest]}
    - {adjust: [{all: [at, -seq]}, -MinorityInterest]}
pstk: {first: [PreferredStockValue, PreferredStockValueOutstanding]}
pstkrv: PreferredStockRedemptionAmount
pstkl: PreferredStockLiquidationPreferenceValue
txditc: {first: [DeferredIncomeTaxLiabilitiesNet, DeferredTaxLiabilitiesNoncurrent]}
cogs:
  first:
    - CostOfRevenue
    - CostOfGoodsAndServicesSold
    - CostOfGoodsAndServiceExcludingDepreciationDepletionAndAmortization
    - {sum: [CostOfGoodsSold, CostOfServices]}
xsga:  # with research, as in Compustat
  adjust:
    - first:
        - SellingGeneralAndAdministrativeExpense
        - {sum: [GeneralAndAdministrativeExpense, {first: [SellingAndMarketingExpense, SellingExpense]}]}
    - {first: [ResearchAndDevelopmentExpense, ResearchAndDevelopmentExpenseExcludingAcquiredInProcessCost]}
xint:
  first:
    - interest_expense
    - InterestExpenseOperating
    - InterestExpenseBorrowings
    - InterestExpenseLongTermDebt

# ---- Evidence: never a figure, but a check on the figures ----------------------------------------------

balance_sheet: {first: [LiabilitiesAndStockholdersEquity, AssetsCurrent, Liabilities]}
interest_cost: {largest: [xint, InterestPaidNet, InterestPaid, InterestCostsIncurred]}
borrowed_long:
  distinct:
    - ProceedsFromIssuanceOfDebt
    - ProceedsFromDebtNetOfIssuanceCosts
    - ProceedsFromIssuanceOfLongTermDebt
    - ProceedsFromIssuanceOfSeniorLongTermDebt
    - ProceedsFromIssuanceOfSecuredDebt
    - ProceedsFromIssuanceOfUnsecuredDebt
    - ProceedsFromConvertibleDebt
borrowed:
  distinct:
    - borrowed_long
    - ProceedsFromNotesPayable
    - ProceedsFromBankDebt
    - ProceedsFromLinesOfCredit
    - ProceedsFromLongTermLinesOfCredit
    - ProceedsFromShortTermDebt
    - ProceedsFromOtherDebt
    - ProceedsFromIssuanceOfOtherLongTermDebt
    - ProceedsFromIssuanceOfLongTermDebtAndCapitalSecuritiesNet
    - ProceedsFromDebtMaturingInMoreThanThreeMonths
repaid:
  distinct:
    - RepaymentsOfDebt
    - RepaymentsOfDebtAndCapitalLeaseObligations
    - RepaymentsOfLongTermDebt
    - RepaymentsOfLongTermDebtAndCapitalSecurities
    - RepaymentsOfSeniorDebt
    - RepaymentsOfSecuredDebt
    - RepaymentsOfUnsecuredDebt
    - RepaymentsOfConvertibleDebt
    - RepaymentsOfNotesPayable
    - RepaymentsOfBankDebt
    - RepaymentsOfLinesOfCredit
    - RepaymentsOfLongTermLinesOfCredit
    - RepaymentsOfShortTermDebt
    - RepaymentsOfOtherDebt
    - RepaymentsOfOtherLongTermDebt
    - RepaymentsOfRelatedPartyDebt
    - RepaymentsOfDebtMaturingInMoreThanThreeMonths
short_term_flow: IncreaseDecreaseInNotesPayableCurrent  # among operating cash flows, as a floor plan is
receivables_growth:
  largest:
    - IncreaseDecreaseInAccountsReceivable
    - IncreaseDecreaseInReceivables
    - IncreaseDecreaseInAccountsAndOtherReceivables
    - IncreaseDecreaseInAccountsAndNotesReceivable
    - IncreaseDecreaseInFinanceReceivables

# The balance sheet's other lines, which show how much of it the figures above leave unexplained.

current_assets: AssetsCurrent
current_liabilities: LiabilitiesCurrent

other_current_assets:
  sum:
    - largest:
        - InventoryNet
        - InventoryGross
        - InventoryFinishedGoodsNetOfReserves
        - InventoryFinishedGoods
        - RetailRelatedInventoryMerchandise
        - InventoryNetOfAllowancesCustomerAdvancesAndProgressBillings
        - FIFOInventoryAmount
        - InventoryRealEstate
        - InventoryOperativeBuilders
    - {largest: [PrepaidExpenseAndOtherAssetsCurrent, {sum: [PrepaidExpenseCurrent, OtherAssetsCurrent]}]}
    - {first: [ContractWithCustomerAssetNetCurrent, UnbilledContractsReceivable, UnbilledReceivablesCurrent]}
    - first:
        - AssetsOfDisposalGroupIncludingDiscontinuedOperationCurrent
        - AssetsHeldForSaleCurrent
        - AssetsOfDisposalGroupIncludingDiscontinuedOperation
    - {largest: [FundsHeldForClients, SettlementAssetsCurrent, DepositsAssetsCurrent, EscrowDeposit]}
    - DerivativeAssetsCurrent
    - RegulatoryAssetsCurrent

other_noncurrent_assets:
  sum:
    - largest:
        - PropertyPlantAndEquipmentNet
        - PropertyPlantAndEquipmentAndFinanceLeaseRightOfUseAssetAfterAccumulatedDepreciationAndAmortization
        - PublicUtilitiesPropertyPlantAndEquipmentNet
        - OilAndGasPropertySuccessfulEffortMethodNet
        - OilAndGasPropertyFullCostMethodNet
        - RealEstateInvestmentPropertyNet
        - RealEstateInvestments
        - RealEstateGrossAtCarryingValue
        - PropertyPlantAndEquipmentGross
        - OilAndGasPropertySuccessfulEffortMethodGross
        - NoncurrentAssets
    - PropertySubjectToOrAvailableForOperatingLeaseNet
    - largest:
        - IntangibleAssetsNetIncludingGoodwill
        - sum:
            - Goodwill
            - largest:
                - IntangibleAssetsNetExcludingGoodwill
                - {sum: [FiniteLivedIntangibleAssetsNet, IndefiniteLivedIntangibleAssetsExcludingGoodwill]}
    - OperatingLeaseRightOfUseAsset
    - {largest: [OtherAssetsNoncurrent, OtherAssets]}
    - {largest: [DeferredIncomeTaxAssetsNet, DeferredTaxAssetsNetNoncurrent]}
    - {largest: [EquityMethodInvestments, InvestmentsInAffiliatesSubsidiariesAssociatesAndJointVentures]}
    - RegulatoryAssetsNoncurrent
    - SeparateAccountAssets

other_current_liabilities:
  sum:
    - largest:
        - AccountsPayableAndAccruedLiabilitiesCurrent
        - AccountsPayableAndAccruedLiabilitiesCurrentAndNoncurrent
        - sum:
            - largest:
                - AccountsPayableCurrent
                - AccountsPayableTradeCurrent
                - AccountsPayableCurrentAndNoncurrent
            - largest:
                - AccruedLiabilitiesCurrent
                - OtherAccruedLiabilitiesCurrent
                - AccruedLiabilitiesCurrentAndNoncurrent
                - AccruedLiabilitiesAndOtherLiabilities
    - OtherLiabilitiesCurrent
    - {largest: [EmployeeRelatedLiabilitiesCurrent, EmployeeRelatedLiabilitiesCurrentAndNoncurrent]}
    - {first: [ContractWithCustomerLiabilityCurrent, DeferredRevenueCurrent, ContractWithCustomerLiability]}
    - {largest: [SettlementLiabilitiesCurrent, PayablesToCustomers, CustomerFunds]}
    - PayablesToBrokerDealersAndClearingOrganizations

other_noncurrent_liabilities:
  sum:
    - largest:
        - OtherLiabilitiesNoncurrent
        - OtherLiabilities
        - LiabilitiesOtherThanLongtermDebtNoncurrent
        - DeferredCreditsAndOtherLiabilities
    - {largest: [DeferredIncomeTaxLiabilitiesNet, DeferredTaxLiabilitiesNoncurrent, DeferredTaxLiabilities]}
    - {first: [OperatingLeaseLiabilityNoncurrent, OperatingLeaseLiability]}
    - {largest: [ContractWithCustomerLiabilityNoncurrent, DeferredRevenueNoncurrent]}
    - largest:
        - PensionAndOtherPostretirementDefinedBenefitPlansLiabilitiesNoncurrent
        - sum:
            - DefinedBenefitPensionPlanLiabilitiesNoncurrent
            - OtherPostretirementDefinedBenefitPlanLiabilitiesNoncurrent
    - RegulatoryLiabilityNoncurrent
    - {first: [AssetRetirementObligationsNoncurrent, AssetRetirementObligation]}
    - DecommissioningLiabilityNoncurrent
    - AccruedIncomeTaxesNoncurrent
    - BusinessCombinationContingentConsiderationLiabilityNoncurrent
    - LiabilitiesOfDisposalGroupIncludingDiscontinuedOperation
    - {largest: [DerivativeLiabilitiesNoncurrent, DerivativeLiabilities]}
    # Banks' and insurers' dues to their customers
    - Deposits
    - {largest: [PolicyholderContractDeposits, PolicyholderFunds]}
    - LiabilityForFuturePolicyBenefits
    - LiabilityForClaimsAndClaimsAdjustmentExpense
    - UnearnedPremiums
    - SeparateAccountsLiability
