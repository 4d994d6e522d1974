"""A folder of WRDS exports: `folder` finds the tables, `exports` reads them, `tables` makes the raw ones."""
