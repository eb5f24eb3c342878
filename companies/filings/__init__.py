"""Companies, their filings and revisions, and the imports that bring them."""
