"""A document described in Python, and set as PDF by Typst."""
