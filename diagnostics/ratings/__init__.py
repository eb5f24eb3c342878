"""Computes and stores results by peer group, and reports whether they are up to date."""
