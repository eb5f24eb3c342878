"""A page's tables as files. `tables` describes one, and `downloads` answers `?export=` with it."""
