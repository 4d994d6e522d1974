"""Two tables from any market: `choice` finds them, and `prices`, `accounts` and `factors` read them."""
