"""Runs Typst: the template's inputs as JSON on standard input, and PDF on standard output.

It is a process of its own because Typst keeps its last ten layouts in memory, which for long
tables would cost a worker gigabytes.
"""

import json
import sys
from importlib.resources import files
from pathlib import Path

import typst

if __name__ == "__main__":
    # None of the machine's fonts, so that a report looks the same wherever it is made.
    content = typst.compile(
        Path(__file__).with_name("template.typ"),
        font_paths=[Path(str(files("font_source_sans_pro") / "files"))],
        ignore_system_fonts=True,
        sys_inputs=json.load(sys.stdin),
    )
    sys.stdout.buffer.write(content)
