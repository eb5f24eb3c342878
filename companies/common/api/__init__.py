"""Code that the whole API shares: request parsing, error responses and the schema."""
