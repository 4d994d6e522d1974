"""One function for each figure, named as its file."""
