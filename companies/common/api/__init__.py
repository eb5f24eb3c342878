"""What all of the API shares: reading requests, refusing them, and the schema."""
