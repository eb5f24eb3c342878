import ast
import re
import shutil
import subprocess
import sys

import polib

from tests.support.needs import program
from tests.support.paths import ROOT

CATALOGUE = "config/locale/ru/LC_MESSAGES/django.po"


def test_every_string_has_a_translation_with_the_same_placeholders():
    for entry in polib.pofile(ROOT / CATALOGUE):
        assert entry.translated(), entry.msgid
        for translation in entry.msgstr_plural.values() or [entry.msgstr]:
            placeholders = (
                set(re.findall(r"%(?:\(\w+\))?s", t)) for t in (entry.msgid, translation)
            )
            assert next(placeholders) == next(placeholders), entry.msgid


def test_the_catalogue_has_exactly_the_strings_of_the_source(tmp_path):
    program("xgettext")
    for folder in ("companies", "config", "diagnostics", "templates"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "manage.py", tmp_path)
    extract = ["manage.py", "makemessages", "--locale", "ru", "--no-obsolete"]
    subprocess.run(
        [sys.executable, *extract, "--settings", "config.settings"], cwd=tmp_path, check=True
    )
    committed, extracted = (
        {e.msgid for e in polib.pofile(r / CATALOGUE)} for r in (ROOT, tmp_path)
    )
    assert committed == extracted


def test_no_message_hides_in_an_f_string_where_gettext_would_miss_it():
    for package in ("companies", "config", "diagnostics"):
        for path in (ROOT / package).rglob("*.py"):
            texts = (
                n for n in ast.walk(ast.parse(path.read_text())) if isinstance(n, ast.JoinedStr)
            )
            for call in (n for text in texts for n in ast.walk(text) if isinstance(n, ast.Call)):
                assert ast.unparse(call.func) not in ("_", "gettext"), f"{path}:{call.lineno}"
