"""One company's history and results, as its pages and reports read them. Nothing here queries."""
