"""Where data comes from. Each source ends in the typed raw tables that `raw` describes."""
