-- One calendar year of fiscal year-ends, in millions. Without the four filters, firm-years repeat.
-- Currencies other than USD are dropped afterwards, where they are counted.
SELECT gvkey, datadate, curcd, cik, sich, naicsh,
       at, dltt, dlc, che, ivao, ivst, rect, idit, nopi, sale,
       seq, ceq, lt, pstk, pstkrv, pstkl, txditc, revt, cogs, xsga, xint
FROM comp.funda
WHERE datadate BETWEEN %(first)s AND %(last)s
  AND indfmt = 'INDL' AND datafmt = 'STD' AND popsrc = 'D' AND consol = 'C'
ORDER BY gvkey, datadate
