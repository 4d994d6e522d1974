-- Every delisting. Its return is used only where mthdelflg says that mthret does not hold it.
SELECT permno, delistingdt, delret, delactiontype, delstatustype, delreasontype, delpaymenttype
FROM crsp.stkdelists
ORDER BY permno
