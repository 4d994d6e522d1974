"""What we add beside the paper's method: variants, placebo, bootstrap and the solved model."""
