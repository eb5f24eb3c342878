"""The commands that work on files alone, through `manage.py`."""

import os
import subprocess
import sys
from pathlib import Path

from tests.cli.test_files import CLEAN
from tests.cli.test_report import statements  # noqa: F401
from tests.reports.reading import text_of
from tests.support.paths import ROOT


def test_manage_py_has_the_commands_which_need_no_database_and_speak_russian(tmp_path):
    environment = {"LAKMUS_HOME": str(tmp_path / "home"), "LANG": "ru_RU.UTF-8", "PYTHONUTF8": "1"}
    command = [sys.executable, ROOT / "manage.py", "rate", CLEAN]
    assert "Кризис" in subprocess.check_output(command, env=environment).decode()
    assert not (tmp_path / "home").exists()


def test_a_report_needs_no_database_and_leaves_nothing_else(statements, tmp_path):  # noqa: F811
    outside = {k: v for k, v in os.environ.items() if k != "DJANGO_SETTINGS_MODULE"}
    done = subprocess.run(
        [sys.executable, ROOT / "manage.py", "report", "own.csv", "--company=C00", "--language=ru"],
        env=outside | {"LAKMUS_HOME": str(tmp_path / "home")},
        capture_output=True,
        text=True,
    )
    assert (done.returncode, done.stdout) == (0, "diagnosis-C00-2025Q2-ru.pdf\n")
    assert sorted(path.name for path in tmp_path.iterdir()) == [
        done.stdout.strip(),
        "own.csv",
        "peers.csv",
    ]
    assert "Абсолютная ликвидность: 0,02" in text_of(Path(done.stdout.strip()).read_bytes())
