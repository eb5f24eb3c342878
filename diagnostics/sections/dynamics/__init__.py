"""Shows reference dynamics."""
