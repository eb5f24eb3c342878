"""The package as users get it: installed outside the checkout."""

import subprocess
import sys

import pytest

from tests.reports.reading import text_of
from tests.support.paths import ROOT
from tests.support.servers import Server


def pip(python, *arguments):
    subprocess.run([python, "-m", "pip", "--quiet", *arguments], check=True)


@pytest.mark.install
@pytest.mark.parametrize("source", ["wheel", "git"])
def test_the_installed_demo_serves_pages_assets_and_russian(tmp_path, source):
    if source == "wheel":
        pip(sys.executable, "wheel", "--no-deps", "--wheel-dir", tmp_path, ROOT)
        (package,) = tmp_path.glob("lakmus-*.whl")
    else:
        package = f"git+{ROOT.as_uri()}"
    subprocess.run([sys.executable, "-m", "venv", tmp_path / "venv"], check=True)
    # Python compiles what it imports. Compiling all of every library would double the wait.
    options = ["--no-compile", "--constraint", ROOT / "constraints.txt"]
    pip(tmp_path / "venv/bin/python", "install", *options, package)

    with Server(tmp_path, "demo", tmp_path / "venv/bin/lakmus") as server:
        assert "Забыли пароль?" in server.get("/", **{"Accept-Language": "ru"}).decode()
        for asset in ("lakmus.css", "plotly/plotly.min.js", "django_htmx/htmx-2.min.js"):
            assert server.get(f"/static/{asset}")
        key = server.run("create-key", "demo-holding").stdout.strip()
        assert server.api("demo-holding", key, "alerts/")["count"] > 0
        statements, report = ROOT / "tests/data/clean.csv", tmp_path / "report.pdf"
        server.run(
            "report", statements, "--company=9900000024", "--language=ru", "--output", report
        )
        assert "Финансовая диагностика" in text_of(report.read_bytes())
