"""How rules run: the job, its receipt, and what the user sees meanwhile."""
