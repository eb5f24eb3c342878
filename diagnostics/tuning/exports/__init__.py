"""The tables of the methodology pages, as they are exported."""
