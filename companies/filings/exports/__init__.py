"""The tables of companies, imports and filings, as they are exported."""
