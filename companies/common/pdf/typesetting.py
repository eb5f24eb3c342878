"""Renders a document as PDF. Typst receives it as JSON, so no text can become markup."""

import json
import re
import subprocess
import sys
from dataclasses import is_dataclass
from functools import cache
from importlib.resources import files
from pathlib import Path
from typing import Any

import numpy as np
from django.utils import timezone
from django.utils.formats import date_format
from django.utils.functional import Promise
from django.utils.translation import get_language
from django.utils.translation import gettext as _

from companies.common.pdf.document import Document
from companies.common.pdf.drawing import draw
from companies.common.ui import formats
from companies.common.ui.charts import Chart

_STATIC = files("companies.common.ui") / "static"
# Controls, marks that would turn the text after them around, and halves of characters.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_BETTER_UNBROKEN = re.compile(r"(?<=\d{4}) (?=Q\d)|(?<=[<>≤≥]) (?=−?\d)")


def render_pdf(document: Document, organisation: str = "", is_demo: bool = False) -> bytes:
    """Set the document in the active language, under the name of the `organisation`."""
    now = timezone.localtime()
    version = _("methodology version %(version)s") % {"version": document.methodology_version}
    frame = {
        "language": get_language(),
        "period": formats.period(document.period) if document.period else "",
        "organisation": organisation,
        "imprint": f"{date_format(now, 'j E Y')} · {version}",
        "warning": _("Demo: the generated companies and their figures are invented.")
        if is_demo
        else "",
    }
    inputs = {
        "document": json.dumps(_plain(document) | _plain(frame), allow_nan=False),
        "colours": json.dumps(_colours()),
        "icon": (_STATIC / "icon.svg").read_text(),
    }
    return _compile(inputs)


def _compile(inputs: dict[str, str]) -> bytes:
    command = [sys.executable, "-P", str(Path(__file__).with_name("compiler.py"))]
    done = subprocess.run(command, input=json.dumps(inputs).encode(), capture_output=True)
    if done.returncode:
        cause = done.stderr.decode(errors="replace").strip().rpartition("\n")[2]
        raise RuntimeError(f"Typst ended with status {done.returncode}. {cause}")
    return done.stdout


def _plain(part: Any) -> Any:
    if isinstance(part, str | Promise):
        return _BETTER_UNBROKEN.sub("\N{NO-BREAK SPACE}", _UNPRINTABLE.sub(" ", str(part)))
    if isinstance(part, list | tuple):
        return [_plain(each) for each in part]
    if isinstance(part, dict):
        return {name: _plain(each) for name, each in part.items()}
    if isinstance(part, Chart):
        return _plain(draw(part))
    if is_dataclass(part):
        return {"is": type(part).__name__} | _plain(vars(part))
    return part.item() if isinstance(part, np.generic) else part


@cache
def _colours() -> dict[str, str]:
    """Return the stylesheet's colours, so that paper and screen agree."""
    return dict(re.findall(r"^  --([\w-]+): (#\w+);$", (_STATIC / "lakmus.css").read_text(), re.M))
