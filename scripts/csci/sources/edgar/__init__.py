"""SEC filings as a source: XBRL facts mapped to Compustat's items, with prices beside them."""
