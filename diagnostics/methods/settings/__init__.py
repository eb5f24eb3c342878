"""What an organisation can set in a methodology, how it is checked, and its JSON."""
