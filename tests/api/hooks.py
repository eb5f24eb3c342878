"""Loaded by schemathesis: gives its requests real ids, and notes how each was answered."""

import json
import os
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import schemathesis
from rest_framework.fields import BooleanField
from schemathesis.core.failures import AcceptedNegativeData

from tests.api.stock import PROGRAMME, Stock

SITE = json.loads(os.environ["LAKMUS_FUZZED_SITE"])
STOCK = Stock(SITE["root"], SITE["headers"])
# By a field's name. A request that starts from these is sound until it is mutated.
EXAMPLES = PROGRAMME | {
    "indicator": "roa",
    "companies": ["C02"],
    "amounts": {"2110": 900},
    "methodology": {"excluded": ["C03"]},
}
_in_stock, _components = {}, {}


@schemathesis.hook
def before_load_schema(context, raw_schema):
    _components.update(raw_schema["components"]["schemas"])
    for name in (name for name in _components if name.endswith("Request")):
        for field, schema in _components[name].get("properties", {}).items():
            schema.update({"example": EXAMPLES[field]} if field in EXAMPLES else {})


def collection_before(name, case):
    return case.path.partition("{slug}/")[2].partition(f"{{{name}}}")[0]


@schemathesis.hook
def before_call(context, case, **options):
    """An id that is malformed or huge stays, and so do those that a link supplies."""
    if case.meta is None or case.meta.phase.name == "stateful" or case.meta.is_negative_at("path"):
        return
    for name, value in case.path_parameters.items():
        if name != "slug" and not (isinstance(value, int) and abs(value) >= 2**31):
            collection = collection_before(name, case)
            if collection not in _in_stock:
                _in_stock[collection] = cycle(STOCK.values(name, collection))
            case.path_parameters[name] = next(_in_stock[collection])


@schemathesis.hook
def after_call(context, case, response):
    if response.request.method != case.operation.method.upper():
        return
    with Path(SITE["answers"]).open("a") as answers:
        print(case.operation.label, response.status_code, file=answers)
    is_used_up = case.method == "DELETE" or case.path.endswith(("accept/", "apply/", "undo/"))
    if is_used_up and response.status_code < 300:
        _in_stock.pop(collection_before(case.path.rpartition("{")[2].partition("}")[0], case), None)


@schemathesis.hook
def filter_failure(context, failure, case, response):
    """The API takes an INN as a number, a number as text, and 1 for true, and scripts rely on it.

    So a body may be accepted if it fits the schema once each value is in its proper type.
    """
    if not isinstance(failure, AcceptedNegativeData) or not isinstance(case.body, dict):
        return True
    sent, content = case.body, case.operation.definition.raw["requestBody"]["content"]
    case.body = respelled(sent, content[case.media_type]["schema"])
    if case.media_type != "application/json":
        case.body = {k: "file" if isinstance(v, bytes) else v for k, v in case.body.items()}
    is_still_wrong, case.body = case.meta.generation.mode.is_negative, sent
    return is_still_wrong


def respelled(value, schema):
    for part in schema.get("allOf", schema.get("oneOf", []))[:1]:
        return respelled(value, part)
    schema = _components.get(schema.get("$ref", "").rpartition("/")[2], schema)
    match schema.get("type"), value:
        case "object", dict():
            fields, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
            return {name: respelled(v, fields.get(name, other)) for name, v in value.items()}
        case "array", list():
            return [respelled(each, schema["items"]) for each in value]
        case "boolean", str() | int() | float():
            spellings = dict.fromkeys(BooleanField.TRUE_VALUES, True)
            spellings |= dict.fromkeys(BooleanField.FALSE_VALUES, False)
            return spellings.get(value.lower() if isinstance(value, str) else value, value)
        case "string", int() | float() if not isinstance(value, bool):
            return str(value)
        case "integer" | "number", str():
            with suppress(ValueError):
                return float(value)
    return value
