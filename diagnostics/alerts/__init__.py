"""The history of crisis alerts."""
