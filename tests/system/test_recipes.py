"""The manual's recipe for a new method, followed in a copy of the project."""

import os
import re
import shutil
import subprocess
import sys

from tests.support.paths import ROOT

TRY_IT = """
import io
from django.test.utils import setup_test_environment
from pypdf import PdfReader
from config.cli.database import prepare_database

prepare_database()
setup_test_environment()
from diagnostics.methods.backtest.contenders import CONTENDERS
from diagnostics.reports.diagnosis.stored import document
from diagnostics.reports.making import typeset
from tests.support.builders import filing
from tests.support.world import World

world = World("acme")
world.upload([filing("A", cash=150, revenue=1200), filing("B", cash=50, revenue=1200)])
assert {r["company"]: r["cash_cover"] for r in world.listed("rankings/")} == {"A": 1.5, "B": 0.5}
assert "Cash is 150% of what is enough." in world.company_page("A")
assert '<td class="num">1.50</td>' in world.company_page("A", "cash-cover/")
assert "2024Q4" in world.company_page("A", "cash-cover/", export="csv", table="history")
assert f"{world.company('A').pk}/cash-cover/" in world.page("rankings/", by="cash_cover")
assert "Months of revenue that are enough" in world.page("methodology/")
assert "enough_months" in world.page("methodology/settings/cash_cover/")
assert 'value="cash_cover"' in world.page("programmes/new/")
assert "cash_cover" in CONTENDERS
with world.scope():
    pages = PdfReader(io.BytesIO(typeset(document("", "A")))).pages
assert "".join(page.extract_text() for page in pages).count("Cash cover") == 2
"""


def insert(path, before, line, *imports):
    text = path.read_text().replace(before, f"    {line}\n{before}", 1)
    path.write_text(text.replace("\nfrom ", "\n" + "\n".join(imports) + "\nfrom ", 1))


def test_a_method_is_two_folders_two_lines_and_a_migration(tmp_path):
    for folder in ("companies", "config", "diagnostics", "templates", "tests/support"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "tests/__init__.py").touch()
    manual = (ROOT / "docs/development.md").read_text()
    files = re.findall(r"```python\n# (\S+)\n(.*?)```", manual, re.S)
    assert len(files) == 2
    for name, code in files:
        (tmp_path / name).parent.mkdir()
        (tmp_path / name).with_name("__init__.py").touch()
        (tmp_path / name).write_text(code)
    insert(
        tmp_path / "diagnostics/methods/methodology.py",
        "\n    @property\n",
        re.search(r"^cash_cover: .*", manual, re.M)[0],
        "from diagnostics.methods.cash_cover.method import CASH_COVER, CashCoverRules",
    )
    insert(
        tmp_path / "diagnostics/sections/registry.py",
        "]\n",
        "CASH_COVER,",
        "from diagnostics.sections.cash_cover.section import CASH_COVER",
    )
    environment = {"LAKMUS_HOME": str(tmp_path / "home"), "PATH": os.environ["PATH"]}
    for step in (["-m", "config.cli", "manage", "makemigrations", "ratings"], ["-c", TRY_IT]):
        done = subprocess.run(
            [sys.executable, *step], cwd=tmp_path, env=environment, capture_output=True, text=True
        )
        assert done.returncode == 0, done.stderr
