"""Shows the classic scores."""
