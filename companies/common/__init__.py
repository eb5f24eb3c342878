"""Utilities that every app uses. They know nothing of tenants or of any app."""
