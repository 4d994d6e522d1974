"""What we add beside the paper's method, in a folder for each question."""
