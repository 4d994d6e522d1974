"""The layouts in which holdings come: the SEC's filings, and the tables of issuers and brokers."""
