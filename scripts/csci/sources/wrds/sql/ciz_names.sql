-- Every name record. Each month takes the latest record that has started, so the end date is not needed:
-- a join on the range of dates would lose the delisting months.
SELECT permno, secinfostartdt,
       sharetype, securitytype, securitysubtype, usincflg, issuertype,
       primaryexch, conditionaltype, tradingstatusflg,
       siccd, naics, ticker, issuernm, cusip
FROM crsp.stksecurityinfohist
ORDER BY permno, secinfostartdt
