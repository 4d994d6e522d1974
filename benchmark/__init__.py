"""Time and peak memory at the real size. Run `make benchmark`."""
