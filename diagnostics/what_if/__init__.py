"""The what-if page and its API. Nothing here is stored."""
