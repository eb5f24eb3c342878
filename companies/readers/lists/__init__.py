"""Uploaded lists that are not statements: applicants and outcomes."""
