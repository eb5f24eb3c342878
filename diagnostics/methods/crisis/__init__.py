"""The crisis test: checks against thresholds, and how long they have failed."""
