"""The source `wrds`: check the account, download in pieces, and read them. The queries are in sql/."""
