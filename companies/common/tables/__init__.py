"""A table is described once, and rendered as HTML, a spreadsheet or part of a PDF."""
