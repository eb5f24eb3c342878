"""The methodology pages, for owners and analysts."""
