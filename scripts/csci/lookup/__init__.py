"""Questions put to finished results: about one firm, the firms of a month, or a fund."""
