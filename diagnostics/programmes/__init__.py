"""Support programmes: drafts that follow the data, and frozen results that never move."""
