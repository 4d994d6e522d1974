"""The paper's section 6: portfolios, what they hold and how they perform."""
