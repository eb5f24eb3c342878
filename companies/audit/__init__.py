"""Who changed or exported what, and when."""
