"""Where the pipeline's own files are."""

from pathlib import Path

PACKAGE = Path(__file__).parents[1]
# The folder that holds the Snakefile: inside the package once installed, and the checkout otherwise.
PIPELINE = PACKAGE / "_pipeline" if (PACKAGE / "_pipeline").is_dir() else PACKAGE.parents[1]
