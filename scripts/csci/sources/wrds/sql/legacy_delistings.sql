-- Every delisting. Code 100 marks a security that is still active, and is dropped afterwards.
SELECT permno, dlstdt, dlstcd, dlret
FROM crsp.msedelist
ORDER BY permno
