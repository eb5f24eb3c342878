"""The rating job: which groups need it, and how their new results become visible at once."""
