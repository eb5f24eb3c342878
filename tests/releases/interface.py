"""What a release offers to programs, a line for each promise.

`python -m tests.releases.interface` records this version's in tests/data/interfaces.
"""

import csv
import io
import json
import os
import re
import sys
import tempfile
from argparse import _SubParsersAction
from contextlib import ExitStack
from importlib.metadata import version
from inspect import signature
from pathlib import Path
from unittest import mock
from zipfile import ZipFile

from tests.releases.python_names import public_names
from tests.support.paths import ROOT

INTERFACES = ROOT / "tests/data/interfaces"


def commands():
    from config.cli.arguments import build_parser

    chooser = next(a for a in build_parser()._actions if isinstance(a, _SubParsersAction))
    for name, parser in chooser.choices.items():
        needed = (a.option_strings or [a.dest] for a in parser._actions if a.required)
        yield f"{name} needs {' '.join(names[0] for names in needed) or 'nothing'}"
        for action in parser._actions:
            for flag in action.option_strings:
                yield from (f"{name} {flag} {choice}".strip() for choice in action.choices or [""])


def columns():
    for command in ("rate", "backtest"):
        header = _output_of(command, "--format", "csv").splitlines()[0].split(",")
        yield from (f"{command} {name}" for name in header)


def routes():
    from django.urls import get_resolver

    def walk(patterns, prefix):
        for each in patterns:
            if hasattr(each, "url_patterns"):
                yield from walk(each.url_patterns, prefix + str(each.pattern))
            else:
                yield f"{each.name} /{prefix}{each.pattern}"

    return walk(get_resolver().url_patterns, "")


def schema():
    from drf_spectacular.generators import SchemaGenerator

    def kind(described):
        inner = next(iter(described.get("allOf", ())), described)
        items = f" of {kind(inner['items'])}" if "items" in inner else ""
        return inner.get("$ref", inner.get("type", "any")).rpartition("/")[2] + items

    whole = SchemaGenerator().get_schema(public=True)
    for path, operations in whole["paths"].items():
        for method, operation in operations.items():
            yield from (f"{method} {path} ?{p['name']}" for p in operation.get("parameters", ()))
            for status, response in operation["responses"].items():
                bodies = response.get("content", {}).values()
                if status < "400":
                    yield " ".join([method, path, status, *(kind(b["schema"]) for b in bodies)])
    for name, component in whole["components"]["schemas"].items():
        yield from (f"{name} = {value}" for value in component.get("enum", ()))
        yield from (f"{name}.{f}: {kind(d)}" for f, d in component.get("properties", {}).items())


def settings():
    """Name Lakmus's own Django settings, and the variables that its code reads."""
    from config import settings as module

    yield from (f"setting {name}" for name in vars(module) if name.startswith("LAKMUS_"))
    for path in (p for package in ("config", "companies") for p in (ROOT / package).rglob("*.py")):
        found = re.findall(r'"(LAKMUS_[A-Z_]+|[A-Z]+_URL)"', path.read_text())
        yield from (f"variable {name}" for name in found)


def tasks():
    from companies.jobs.kinds import KINDS
    from config.celery import app

    app.loader.import_default_modules()
    for name in (name for name in app.tasks if name.startswith("lakmus.")):
        yield f"{name}({', '.join(signature(app.tasks[name].run).parameters)})"
    yield from (f"job {kind}" for kind in KINDS)


def stock(world):
    """Give the organisation data for every table, and return its pages' addresses by name."""
    from diagnostics.methods.settings.numbers import with_section
    from tests.support.builders import TROUBLED, fated, filing, varied
    from tests.support.furnishing import furnish
    from tests.support.routes import PAGES, address
    from tests.support.world import run_jobs

    things = furnish(world)
    run_jobs()
    rows = [row for n, year in enumerate(("2023", "2024")) for row in varied(30, year, seed=n)]
    others = [row | {"industry": "10.1"} for row in fated(60)]
    world.upload([*rows[1:30], *rows[31:], filing("C00", "2023", TROUBLED), *others])
    world.adopt(with_section(world.methodology(), "working_capital", min_correlation=0))
    things["backtest"] = world.call("post", "backtests/", status=202)["id"]
    pages = {
        name: address(name, kinds, things)
        for name, (_role, verb, *kinds) in PAGES.items()
        if verb == "get" and name not in ("data-download", "import-file")
    }
    advised = next(row["company"] for row in world.listed("rankings/") if row["wc_rating_after"])
    things["company"] = world.company(advised).pk
    return pages | {
        "company-working-capital": address("company-working-capital", ["company"], things)
    }


def tables(world, pages):
    """Name each page's default table, its `?table=` names, and the columns of each."""
    from companies.common.tables.downloads import export_table

    client, spy = world.client(), mock.Mock(side_effect=export_table)
    with ExitStack() as patches:
        for name, module in list(sys.modules.items()):
            if name.startswith(("companies.", "diagnostics.")) and "export_table" in vars(module):
                patches.enter_context(mock.patch.object(module, "export_table", spy))
        for page, address in pages.items():
            spy.reset_mock()
            client.get(address, {"export": "csv"})
            for place, table in enumerate(spy.call_args.args[1] if spy.called else ()):
                yield f"{page} ?table={table}"
                if not place:
                    yield f"{page} defaults to {table}"
                response = client.get(address, {"export": "csv", "table": table})
                if response.status_code == 200:
                    header = next(csv.reader(io.StringIO(response.content.decode("utf-8-sig"))))
                    undated = (title for title in header if not re.search(r"\d{4}", title))
                    yield from (f"{page} ?table={table}: {title}" for title in undated)


def documents(world, pages):
    """Name the keys of every JSON document, and the files of an organisation's export."""
    from companies.safekeeping.exporting import write_export

    client = world.client()
    found = {
        name: client.get(pages[name]).json()
        for name in ("methodology-export", "benchmark-export", "programme-record")
    }
    found["rate"] = json.loads(_output_of("rate", "--format", "json"))
    found["backtest"] = json.loads(_output_of("backtest", "--format", "json"))
    found["risk-model"] = json.loads((ROOT / "diagnostics/methods/risk/default.json").read_text())
    with tempfile.TemporaryFile() as file:
        with world.scope():
            write_export(file)
        with ZipFile(file) as archive:
            found["export"] = json.loads(archive.read("manifest.json")) | {"files": None}
            for name in archive.namelist():
                if name.endswith("peer_results.csv"):
                    header = archive.read(name).decode().splitlines()[0].split(",")
                    yield from (f"export {name}: {column}" for column in header)
    for name, document in found.items():
        yield f"{name} is format {document['format_version']}"
        yield from _keys(document, name)


def _keys(value, path):
    if isinstance(value, dict):
        for key, each in value.items():
            yield f"{path}.{key}"
            yield from _keys(each, f"{path}.{key}")
    elif isinstance(value, list):
        for each in value:
            yield from _keys(each, f"{path}[]")


def _output_of(command, *options):
    from config.cli import main
    from tests.support.builders import fated, to_csv

    with tempfile.TemporaryDirectory() as folder:
        source, output = Path(folder, "in.csv"), Path(folder, "out")
        source.write_bytes(to_csv(fated(60)))
        assert main([command, str(source), *options, "--output", str(output)]) == 0
        return output.read_text()


OF_THE_CODE = {each.__name__: each for each in (commands, columns, routes, schema, settings, tasks)}
OF_AN_ORGANISATION = {each.__name__: each for each in (tables, documents)}


def _record():
    from django.test.utils import setup_test_environment

    from config.cli.database import prepare_database

    prepare_database()
    setup_test_environment()
    from tests.support.world import World

    world = World("acme")
    pages = stock(world)
    parts = {name: list_them() for name, list_them in OF_THE_CODE.items()}
    parts |= {name: list_them(world, pages) for name, list_them in OF_AN_ORGANISATION.items()}
    lines = {name: list(dict.fromkeys(part)) for name, part in parts.items()}
    lines["python"] = list(dict.fromkeys(public_names()))
    with (INTERFACES / f"{version('lakmus')}.json").open("x") as file:
        file.write(json.dumps(lines, ensure_ascii=False, indent=0) + "\n")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as home:
        os.environ["LAKMUS_HOME"] = home
        _record()
