import re

_LONGEST_PART = 40


def file_name(*parts: str) -> str:
    """Safe in any folder, whatever a company is called."""
    tidy = (re.sub(r"\W+", "-", part)[:_LONGEST_PART].strip("-") for part in parts)
    return "-".join(filter(None, tidy)) + ".pdf"
