"""Who is watched, and what they filed."""

from companies.common.moves import keep_old_paths

keep_old_paths()
