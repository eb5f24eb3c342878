"""Members' email preferences, and the outbox that delivers their mail."""
