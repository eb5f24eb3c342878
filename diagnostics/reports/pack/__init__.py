"""A holding's quarterly pack: the portfolio, for a board to read."""
