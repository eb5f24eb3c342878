"""Shows the risk score."""
