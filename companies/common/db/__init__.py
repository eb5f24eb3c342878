"""Fields, indexes and bulk queries that work alike on SQLite and PostgreSQL."""
