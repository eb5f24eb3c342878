"""The company page. Its explanations are recomputed from the filings on each visit."""
