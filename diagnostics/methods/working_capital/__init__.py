"""Working capital: its strategy, and advice on its size and financing."""
