import re

_LONGEST_PART = 40


def file_name(*parts: str) -> str:
    """Join the parts into a PDF's file name that is safe in any folder, whatever they contain."""
    tidy = (re.sub(r"\W+", "-", part)[:_LONGEST_PART].strip("-") for part in parts)
    return "-".join(filter(None, tidy)) + ".pdf"
