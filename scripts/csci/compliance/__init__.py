"""From the panel to verdicts: the sector factor, the binary standards and the CSCI."""
