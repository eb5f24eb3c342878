"""What Lakmus concludes from the filings."""
