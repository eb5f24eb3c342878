"""The risk score: points for each of ten ratios, which add up to between 0 and 100."""
