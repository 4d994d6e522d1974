"""One function for each table, named as its file."""
