-- The five Fama-French factors, momentum and the risk-free rate, in decimals.
-- Momentum is published apart from the others, and a month counts only once it has both.
SELECT date, mktrf, smb, hml, rmw, cma, umd, rf
FROM ff.fivefactors_monthly
WHERE mktrf IS NOT NULL AND umd IS NOT NULL
ORDER BY date
