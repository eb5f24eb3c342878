"""The Python names that a release offers, and whether today's code still answers to them."""

import ast
import inspect
import re
from importlib import import_module

from django.db.models import Model

from tests.support.paths import ROOT

# Every module must stay importable. These also keep their public names and parameters.
GUARDED = re.compile(
    r"""
      companies\.(statements|readers)\b.* | diagnostics\.methods\b.* | .*\.models\b.*
    | .*\.(scope|uploads|loading|sheets|tables) | config\.(exports|ui\.exporting\..*|ui\.charts)
    | companies\.common\.(tables|pdf|ui\.charts)\b.* | diagnostics\.ratings\.storage
    | companies\.organisations\.(access|api|bulk) | companies\.audit\.(recording|subjects)
    | companies\.filings\.(signals|exports\.companies) | .*\.snapshots
    | diagnostics\.reports\.(kinds|ordering|readiness|refusals|pdf\.document)
    """,
    re.VERBOSE,
)
_POSITIONAL = (inspect.Parameter.POSITIONAL_ONLY, inspect.Parameter.POSITIONAL_OR_KEYWORD)


def public_names(guarded=GUARDED):
    """List every module, and each public name of the guarded ones with its parameters."""
    for package in ("companies", "config", "diagnostics"):
        for path in sorted((ROOT / package).rglob("*.py")):
            module = ".".join(path.relative_to(ROOT).with_suffix("").parts)
            module = module.removesuffix(".__init__")
            if module.endswith("__main__"):
                continue
            yield module
            if guarded.fullmatch(module) and ".migrations" not in module:
                for name in _defined_in(ast.parse(path.read_text()).body):
                    parameters = _parameters(_find(module, name))
                    spelled = "" if parameters is None else f"({', '.join(parameters)})"
                    yield f"{module}:{name}{spelled}"


def what_broke(recorded):
    """Say why a program could not use a line of `public_names` today, or return None."""
    module, name, listed = re.fullmatch(r"([\w.]+)(?::([\w.]+)(?:\((.*)\))?)?", recorded).groups()
    try:
        found = _find(module, name)
    except (ImportError, AttributeError) as error:
        return str(error)
    if listed is None or accepts(_parameters(found), listed.split(", ") if listed else []):
        return None
    return f"it now takes {_parameters(found)}"


def accepts(now, before):
    """Tell whether every call that fitted the parameters `before` fits those of `now`."""
    if now is None:
        return False
    old, new = ([p.rstrip("=") for p in each if not p.startswith(":")] for each in (before, now))
    kept = all(p in now or f"{p}=" in now for p in before if p.startswith(":") or p[-1] == "=")
    required = {p for p in now if not p.endswith("=") and not p.startswith(("*", ":**"))}
    return new[: len(old)] == old and kept and required <= set(before)


def _parameters(value):
    """Spell a callable's parameters: `a`, optional `b=`, `*`, and by keyword only `:c`, `:**`."""
    is_plain_class = inspect.isclass(value) and type(value) is type
    if not (inspect.isfunction(inspect.unwrap(value)) or inspect.ismethod(value) or is_plain_class):
        return None
    try:
        parameters = inspect.signature(value).parameters.values()
    except ValueError:
        return None
    stars = {inspect.Parameter.VAR_POSITIONAL: "*", inspect.Parameter.VAR_KEYWORD: ":**"}
    return [
        stars.get(p.kind)
        or ("" if p.kind in _POSITIONAL else ":") + p.name + ("" if p.default is p.empty else "=")
        for p in parameters
    ]


def _find(module, name):
    found = import_module(module)
    for part in name.split(".") if name else ():
        bases = getattr(found, "__mro__", ())
        is_field = any(part in vars(base).get("__annotations__", ()) for base in bases)
        if is_field and not hasattr(found, part):
            return None
        is_abstract = inspect.isclass(found) and issubclass(found, Model) and found._meta.abstract
        found = inspect.getattr_static(found, part) if is_abstract else getattr(found, part)
    return found


def _defined_in(body, owner=""):
    for node in body:
        if isinstance(node, ast.FunctionDef | ast.ClassDef):
            names = [node.name]
        else:
            is_alias = "TypeVar(" in ast.unparse(node)
            targets = [] if is_alias else getattr(node, "targets", [getattr(node, "target", None)])
            stored = (n for t in targets if t for n in ast.walk(t) if isinstance(n, ast.Name))
            names = [] if isinstance(node, ast.For) else [n.id for n in stored]
        for name in names:
            if not name.startswith("_") and name not in ("Meta", "logger"):
                yield owner + name
                if isinstance(node, ast.ClassDef):
                    yield from _defined_in(node.body, f"{owner}{name}.")
