"""A company's diagnosis: the company page, for a director to read."""
