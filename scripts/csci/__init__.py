"""The Continuous Shariah Compliance Index."""
