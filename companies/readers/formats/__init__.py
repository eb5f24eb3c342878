"""A module for each file format. `files` chooses among them by content."""
