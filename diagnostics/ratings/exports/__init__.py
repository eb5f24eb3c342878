"""The tables of the ranking and company pages, as they are exported."""
