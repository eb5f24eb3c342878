"""The API of companies and imports."""
