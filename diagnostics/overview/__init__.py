"""The regional overview: every industry on one page."""
