"""The pages about one peer group: its ranking, league table and working capital."""
