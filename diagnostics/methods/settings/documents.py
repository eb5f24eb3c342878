"""Methodologies and benchmarks as JSON, which carries its format's version."""

import json
from collections.abc import Iterator
from dataclasses import fields
from typing import Any, TypeVar

import msgspec

from companies.statements.notices import excerpt
from companies.statements.notices import gettext_noop as _
from diagnostics.methods.methodology import Methodology
from diagnostics.methods.mistakes import MistakeError
from diagnostics.methods.settings.benchmarks import Benchmark
from diagnostics.methods.settings.validation import validate, validate_benchmark

FORMAT_VERSION = 1
MAX_BYTES = 5 * 1024 * 1024
LARGEST_NUMBER = 1e18
# The key that holds the content in each kind of file.
_KEYS: dict[type, str] = {Methodology: "methodology", Benchmark: "benchmark"}
Stored = TypeVar("Stored")


def to_plain(value: Any) -> Any:
    """Convert dataclasses to the dictionaries and lists that JSON gives back."""
    return json.loads(json.dumps(value, default=_fields_of, allow_nan=False))


def _fields_of(value: Any) -> dict[str, Any]:
    return {each.name: getattr(value, each.name) for each in fields(value)}


def from_plain(plain: Any, kind: type[Stored]) -> Stored:
    return msgspec.convert(plain, kind)


def to_document(value: Methodology | Benchmark) -> dict[str, Any]:
    return {"format_version": FORMAT_VERSION, _KEYS[type(value)]: to_plain(value)}


def dump(value: Methodology | Benchmark) -> bytes:
    return json.dumps(to_document(value), ensure_ascii=False, indent=2).encode() + b"\n"


def load_methodology(content: bytes) -> Methodology:
    """Parse and validate a methodology file. A setting that it leaves out keeps its default."""
    methodology = _load(content, Methodology, _("This is not a Lakmus methodology file."))
    validate(methodology)
    return methodology


def load_benchmark(content: bytes) -> Benchmark:
    benchmark = _load(content, Benchmark, _("This is not a Lakmus benchmark file."))
    validate_benchmark(benchmark)
    return benchmark


def _load(content: bytes, kind: type[Stored], not_that_kind: str) -> Stored:
    name = _KEYS[kind]
    try:
        document = json.loads(content[: MAX_BYTES + 1], parse_float=_number, parse_constant=_number)
        # A lone surrogate or a NUL could be neither stored nor shown.
        is_text = b"\\u0000" not in json.dumps(document, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        template = _("The file is not valid JSON, at line %(line)s and column %(column)s.")
        raise MistakeError(template, line=error.lineno, column=error.colno) from error
    except MistakeError:
        raise
    except (ValueError, RecursionError) as error:
        raise MistakeError(not_that_kind) from error
    if not (is_text and isinstance(document, dict) and {name, "format_version"} <= set(document)):
        raise MistakeError(not_that_kind)
    if document["format_version"] != FORMAT_VERSION:
        template = _("The file has format version %(found)s, and this Lakmus reads %(known)s.")
        found = excerpt(str(document["format_version"]))
        raise MistakeError(template, found=found, known=FORMAT_VERSION)
    try:
        loaded = from_plain(document[name], kind)
    except (msgspec.ValidationError, UnicodeError) as error:
        raise MistakeError(_("A value in the file is wrong: %(cause)s"), cause=error) from error
    # A misspelt setting would otherwise keep its default without a word.
    for path in _unknown_names(document[name], to_plain(loaded), name):
        raise MistakeError(_("The file has an unknown setting: %(path)s."), path=excerpt(path, 200))
    return loaded


def _number(text: str) -> float:
    if not abs(float(text)) < LARGEST_NUMBER:
        raise MistakeError(_("A value in the file is wrong: %(cause)s"), cause=excerpt(text))
    return float(text)


def _unknown_names(given: Any, understood: Any, path: str) -> Iterator[str]:
    if isinstance(given, dict):
        for name, value in given.items():
            if name in understood:
                yield from _unknown_names(value, understood[name], f"{path}.{name}")
            else:
                yield f"{path}.{name}"
    elif isinstance(given, list):
        for index, pair in enumerate(zip(given, understood, strict=True)):
            yield from _unknown_names(*pair, f"{path}[{index}]")
