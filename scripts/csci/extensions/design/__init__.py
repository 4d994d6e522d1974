"""Breach risk, and portfolios that a fund could hold (docs/design.md). None of it is the paper's."""
