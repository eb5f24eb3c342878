"""Shows the peer rating."""
