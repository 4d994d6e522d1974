"""A seeded market that resembles the real one, and needs no account and no network."""
