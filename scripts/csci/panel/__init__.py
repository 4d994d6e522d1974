"""From raw tables to one row for each company and month: returns, link, lag and ratios."""
