-- One calendar year of monthly stock data. No security is screened out here, because a holder still bears
-- the return of a month in which the security is no longer eligible.
-- This table's siccd is the latest code, not that month's, so all codes come from ciz_names.sql.
SELECT permno, permco, mthcaldt, mthprc, mthret, shrout, mthdelflg
FROM crsp.msf_v2
WHERE mthcaldt BETWEEN %(first)s AND %(last)s
ORDER BY permno, mthcaldt
