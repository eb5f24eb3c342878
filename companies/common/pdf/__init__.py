"""Describes a document in Python, and typesets it as PDF with Typst."""
