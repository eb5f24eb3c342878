"""A company's pages and their API. Explanations are recomputed from the filings on each visit."""
