"""Alerts: their history, the work on them, and the mail about them."""
