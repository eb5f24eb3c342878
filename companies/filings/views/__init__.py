"""Pages for companies and imports."""
