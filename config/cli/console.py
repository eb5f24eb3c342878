"""Writes messages to the terminal, in the language that its locale names."""

import gettext as catalogues
import os
import re
import sys
from pathlib import Path

_CONTROL = re.compile(r"[\x00-\x1f\x7f-\x9f]")
_LOCALE_VARIABLES = ("LANGUAGE", "LC_ALL", "LC_MESSAGES", "LANG")
_locale = next(filter(None, map(os.environ.get, _LOCALE_VARIABLES)), "")

LANGUAGE = "ru" if _locale.startswith("ru") else "en"
LOCALE_FOLDER = Path(__file__).parent.parent / "locale"
gettext = catalogues.translation("django", LOCALE_FOLDER, [LANGUAGE], fallback=True).gettext


class CommandError(Exception):
    """An error that ends the command with status 1, and prints its message as one line."""


def printable(text: str) -> str:
    """Replace the control characters in a user's text, which a terminal would obey."""
    return _CONTROL.sub(" ", text)


def complain(message: str) -> None:
    print(f"lakmus: {printable(message)}", file=sys.stderr)
