"""What Lakmus concludes from the filings."""

from companies.common.moves import keep_old_paths

keep_old_paths()
