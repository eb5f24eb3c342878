"""The ratios that every method shares: their formulas, and the amounts that go into them."""
