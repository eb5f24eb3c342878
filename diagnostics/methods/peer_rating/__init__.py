"""The peer rating: each company's distance from the best of its group."""
