"""From an uploaded file or a typed form to stored filings, and undoing that."""
