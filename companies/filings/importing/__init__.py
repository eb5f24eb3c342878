"""Stores uploaded files and manual entries as filings, and undoes imports."""
