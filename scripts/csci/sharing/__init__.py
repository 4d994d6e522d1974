"""Compare runs, and hand them on. Only numbers that may be shared are read."""
