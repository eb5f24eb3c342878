"""The value-added rating: a few ratios against their norms, and the levels that follow."""
