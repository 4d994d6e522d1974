-- Every name record. Each month takes the latest record that has started, so the end date is not needed:
-- a join on the range of dates would lose the delisting months.
SELECT permno, namedt, shrcd, exchcd, siccd, naics, ticker, comnam, ncusip
FROM crsp.msenames
ORDER BY permno, namedt
