"""The apps that hold organisations, their companies and the companies' filings."""

from companies.common.moves import keep_old_paths

keep_old_paths()
