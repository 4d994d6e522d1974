"""Does the score matter for returns, and what else do its portfolios bet on?"""
