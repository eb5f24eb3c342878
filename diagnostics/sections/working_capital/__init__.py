"""Shows working capital."""
