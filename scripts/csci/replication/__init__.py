"""Does the paper replicate, and if not, why? Our numbers against the published ones."""
