-- Each firm's CUSIP of today, for link.by: cusip. A query of its own, so that cached accounts serve either link.
SELECT gvkey, datadate, cusip
FROM comp.funda
WHERE indfmt = 'INDL' AND datafmt = 'STD' AND popsrc = 'D' AND consol = 'C'
ORDER BY gvkey, datadate
