from argparse import ArgumentParser, ArgumentTypeError
from importlib.metadata import version
from pathlib import Path

from companies.common.home import DEFAULT_PORT, LOOPBACK
from companies.readers.options import ENCODINGS, DecimalMark, Flows
from companies.statements.periods import parse_period, period_code
from companies.statements.units import Unit
from config.cli.console import LANGUAGE
from config.cli.console import gettext as _

FORMATS = ("table", "csv", "json", "xlsx")
BACKTEST_FORMATS = ("table", "csv", "json")
COMMANDS = {
    "demo": ("server.demo", _("serve, with two invented organisations")),
    "serve": ("server.serve", _("run the web server, the worker and the scheduler")),
    "web": ("roles.web", _("run only the web server")),
    "worker": ("roles.worker", _("run only a worker")),
    "scheduler": ("roles.scheduler", _("run only the scheduler")),
    "create-org": ("tenants.create_org", _("create an organisation, and print its owner's link")),
    "create-key": ("tenants.create_key", _("print a new read-write API key")),
    "reset-totp": ("tenants.reset_totp", _("turn off a person's two-factor authentication")),
    "export-org": ("safekeeping.export_org", _("write all of an organisation's data to a zip")),
    "delete-org": ("safekeeping.delete_org", _("delete an organisation and all its data")),
    "backup": ("safekeeping.backup", _("write the database and stored files to one archive")),
    "restore": ("safekeeping.restore", _("fill an empty installation from a backup")),
    "check-data": ("safekeeping.check_data", _("look for rows that point at missing ones")),
    "read": ("files.read", _("print the statements in files as they are understood")),
    "rate": ("files.rate", _("rate the companies in files")),
    "report": ("report.report", _("write a company's diagnosis as PDF")),
    "backtest": ("outcomes.backtest", _("compare every method with what happened next")),
    "train-risk": ("outcomes.train_risk", _("fit the risk score to known outcomes")),
}


def _period(text: str) -> str:
    period = parse_period(text)
    if period is None:
        raise ArgumentTypeError(_("Enter a year or a quarter, such as 2024 or 2024Q3."))
    return period_code(period)


def _port(text: str) -> int:
    if not text.isdecimal() or int(text) > 65535:
        raise ArgumentTypeError(_("A port is a number up to 65535."))
    return int(text)


def _days(text: str) -> int:
    if not text.isdecimal() or not 1 <= int(text) <= 3650:
        raise ArgumentTypeError(_("Enter a number of days, from 1 to 3650."))
    return int(text)


def _quarters(months: str) -> int:
    if not months.isdecimal() or int(months) % 3 or not 3 <= int(months) <= 120:
        raise ArgumentTypeError(_("Enter whole quarters in months, from 3 to 120."))
    return int(months) // 3


def _seed(text: str) -> int:
    if not text.isdecimal():
        raise ArgumentTypeError(_("A seed is a whole number, 0 or more."))
    return int(text)


def _count(text: str) -> int:
    if not text.isdecimal() or not int(text):
        raise ArgumentTypeError(_("Enter a whole number, 1 or more."))
    return int(text)


def _add_operations(commands: dict[str, ArgumentParser]) -> None:
    add = commands["web"].add_argument
    add("--host", default=LOOPBACK, help=_("the address to listen on; by default 127.0.0.1"))
    add("--port", type=_port, default=DEFAULT_PORT)
    for name, default in (("web", 2), ("worker", None)):
        commands[name].add_argument("--processes", type=_count, default=default, metavar="N")
    for name in ("export-org", "delete-org"):
        commands[name].add_argument("slug", metavar="SLUG")
    for name in ("export-org", "backup", "restore"):
        commands[name].add_argument("file", type=Path, metavar="FILE")
    for name in ("export-org", "backup"):
        commands[name].add_argument("--force", action="store_true", help=_("replace the file"))
    commands["delete-org"].add_argument(
        "--confirm", metavar="SLUG", help=_("the slug again, in place of the question")
    )


def _add_outcomes(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--outcomes",
        type=Path,
        metavar="FILE",
        help=_("a table of company, period and distressed; by default, later negative equity"),
    )
    add(
        "--horizon",
        type=_quarters,
        default="24",
        metavar="MONTHS",
        help=_("how long after a filing an outcome counts; by default 24"),
    )
    add("--output", type=Path, metavar="FILE")


def _add_reading(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", nargs="+", type=Path, metavar="FILE")
    add("--period", type=_period, help=_("the period of every row, such as 2024 or 2024Q3"))
    add("--unit", choices=[unit.value for unit in Unit], help=_("the unit of the amounts"))
    add("--decimal", choices=[mark.value for mark in DecimalMark], help=_("the decimal mark"))
    add("--edition", choices=["1", "2"], help=_("the edition of the industry codes"))
    add("--encoding", choices=ENCODINGS, help=_("the encoding of a text file"))
    add(
        "--flows",
        choices=[flows.value for flows in Flows],
        help=_("what the flows of a table cover"),
    )
    add("--map", action="append", default=[], metavar="HEADER=LINE", help=_("what a column holds"))
    add(
        "--peers", action="append", default=[], type=Path, metavar="FILE", help=_("a file of peers")
    )
    add("--methodology", type=Path, metavar="FILE", help=_("an exported methodology"))


def _add_report(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--company", required=True, metavar="ID", help=_("the company, as the files identify it"))
    add(
        "--as-of",
        type=_period,
        metavar="PERIOD",
        help=_("the filing to diagnose; by default the latest"),
    )
    add("--language", choices=["en", "ru"], default=LANGUAGE, help=_("the language of the report"))
    add("--output", type=Path, metavar="FILE")
    _add_reading(parser)


def build_parser() -> ArgumentParser:
    parser = ArgumentParser(
        prog="lakmus", description=_("Diagnose companies from their financial statements.")
    )
    parser.add_argument("--version", action="version", version=version("lakmus"))
    subparsers = parser.add_subparsers(required=True, metavar="COMMAND")
    commands = {}
    for name, (handler, summary) in COMMANDS.items():
        commands[name] = subparsers.add_parser(name, help=summary, description=summary)
        commands[name].set_defaults(handler=handler)
    subparsers.add_parser("manage", help=_("run one of Django's own commands"))

    for name in ("demo", "serve"):
        commands[name].add_argument(
            "--port", type=_port, default=DEFAULT_PORT, help=_("the port on 127.0.0.1")
        )
    _add_operations(commands)
    for name in ("create-org", "create-key"):
        commands[name].add_argument("slug", metavar="SLUG", help=_("the name in addresses"))
        commands[name].add_argument("--name", default="", help=_("the name to show"))
    commands["create-org"].add_argument("--owner", required=True, metavar="EMAIL")
    commands["create-key"].add_argument(
        "--read-only", action="store_true", help=_("a key that can change nothing")
    )
    commands["create-key"].add_argument(
        "--expires-in", type=_days, metavar="DAYS", help=_("by default it never expires")
    )
    commands["reset-totp"].add_argument("email", metavar="EMAIL")
    for name in ("read", "rate", "backtest", "train-risk"):
        _add_reading(commands[name])
        commands[name].add_argument(
            "--company", metavar="INN", help=_("the company of a form that names none")
        )
    _add_report(commands["report"])
    for name, formats in (("rate", FORMATS), ("backtest", BACKTEST_FORMATS)):
        commands[name].add_argument(
            "--format", choices=formats, help=_("by default the output's extension, else a table")
        )
    commands["rate"].add_argument(
        "--benchmark",
        metavar="FILE",
        help=_("rate against an exported benchmark, or refineries, steel-works or steel-group"),
    )
    commands["rate"].add_argument("--output", type=Path, metavar="FILE")
    for name in ("backtest", "train-risk"):
        _add_outcomes(commands[name])
    commands["train-risk"].add_argument(
        "--seed", type=_seed, default=0, help=_("draws the folds of the cross-validation")
    )
    commands["train-risk"].add_argument(
        "--as-methodology",
        action="store_true",
        help=_("write a whole methodology, for --methodology or for import"),
    )
    return parser
