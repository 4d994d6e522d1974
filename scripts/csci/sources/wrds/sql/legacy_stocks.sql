-- One calendar year of monthly stock data, in the format that is frozen at 2024-12.
-- A negative prc is the midpoint of bid and ask. ret leaves out the delisting return.
SELECT permno, permco, date, prc, ret, shrout
FROM crsp.msf
WHERE date BETWEEN %(first)s AND %(last)s
ORDER BY permno, date
