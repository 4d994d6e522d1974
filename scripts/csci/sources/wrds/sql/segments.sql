-- One calendar year of business and operating segments, as first reported. They need a licence of their own.
-- comp.wrds_segmerged is no substitute, since it starts in 2018.
SELECT gvkey, datadate, srcdate, stype, sid, sales, sics1, naicss1
FROM comp_segments_hist_daily.wrds_segmerged
WHERE datadate BETWEEN %(first)s AND %(last)s
  AND srcdate = datadate AND stype IN ('BUSSEG', 'OPSEG')
ORDER BY gvkey, datadate, stype, sid
