"""How each method is shown: its page, tables, API fields, PDF and form. Nothing here queries."""
