"""Shows the crisis test."""
