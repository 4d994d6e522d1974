-- The whole CRSP/Compustat link history. The rule link_accounts chooses among its types and dates.
-- A null linkenddt is a link that is still open.
SELECT gvkey, lpermno, linktype, linkprim, linkdt, linkenddt
FROM crsp.ccmxpf_lnkhist
ORDER BY gvkey, linkdt, lpermno, linktype, linkprim, linkenddt
