"""Shows the value-added rating."""
