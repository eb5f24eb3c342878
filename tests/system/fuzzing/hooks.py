"""Loaded by schemathesis: gives its requests real ids, and notes how each was answered."""

import json
import os
from contextlib import suppress
from itertools import cycle
from pathlib import Path

import schemathesis
from jsonschema import Draft7Validator
from rest_framework.fields import BooleanField
from schemathesis.core.failures import AcceptedNegativeData

from tests.system.fuzzing.stock import PROGRAMME, Stock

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
    for parameter in raw_schema["paths"]["/api/v1/orgs/{slug}/comparison/"]["get"]["parameters"]:
        parameter["schema"].update({"example": ["C05"]} if parameter["name"] == "company" else {})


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
    is_used_up = case.method in ("DELETE", "PUT") or case.path.endswith(
        ("accept/", "apply/", "undo/")
    )
    if is_used_up and response.status_code < 300:
        _in_stock.pop(collection_before(case.path.rpartition("{")[2].partition("}")[0], case), None)


@schemathesis.hook
def filter_failure(context, failure, case, response):
    """Two things that the schema forbids are accepted, since scripts rely on them."""
    if not isinstance(failure, AcceptedNegativeData):
        return True
    excuses = {"query": has_only_empty_filters, "body": has_only_other_types}
    wrong = [part for part in ("path", "query", "body") if case.meta.is_negative_at(part)]
    return not (wrong and all(part in excuses and excuses[part](case) for part in wrong))


def fits(value, schema):
    return Draft7Validator(schema | {"components": {"schemas": _components}}).is_valid(value)


def has_only_empty_filters(case):
    """An empty parameter counts as absent, as in a page's address."""
    listed = case.operation.definition.raw["parameters"]
    schema = {"type": "object", "properties": {each["name"]: each["schema"] for each in listed}}
    given = {name: value for name, value in case.query.items() if value != ""}
    return given != dict(case.query) and fits(respelled(given, schema), schema)


def has_only_other_types(case):
    """An INN may come as a number, a number as text, and true as 1."""
    schema = case.operation.definition.raw["requestBody"]["content"][case.media_type]["schema"]
    sent = json.loads(json.dumps(case.body, default=lambda file: "a file"))
    proper = respelled(sent, schema)
    return repr(proper) != repr(sent) and fits(proper, schema)


def respelled(value, schema):
    """With each value in its schema's type, and without the nulls that the schema allows."""
    for part in schema.get("allOf", schema.get("oneOf", []))[:1]:
        return respelled(value, part)
    schema = _components.get(schema.get("$ref", "").rpartition("/")[2], schema)
    match schema.get("type"), value:
        case "object", dict():
            fields, other = schema.get("properties", {}), schema.get("additionalProperties") or {}
            parts = ((name, v, fields.get(name, other)) for name, v in value.items())
            return {
                n: respelled(v, s) for n, v, s in parts if not (v is None and s.get("nullable"))
            }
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
