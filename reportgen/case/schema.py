"""The JSON Schema of a case file, for completion in an editor."""

import warnings
from typing import Any

from reportgen.case.model import FORMAT, Case
from reportgen.case.variants import VARIANT_LIMITS


def json_schema() -> dict[str, Any]:
    with warnings.catch_warnings(action="ignore"):
        schema = Case.model_json_schema()
    sections = schema["$defs"]
    for section in (schema, *sections.values()):
        for key in section["properties"].values():
            # Defaults are held in SI, which is not how a case writes them.
            key.pop("default", None)
            key.pop("title", None)
    # A line may leave any key to `line_defaults`, and a case its project to `_defaults.yaml`.
    del sections["Line"]["required"]
    keys = sections["Line"]["properties"]
    by_name = {"type": "object", "additionalProperties": {"type": "object"}}
    changed = {"route": {"anyOf": [keys["route"], by_name]}, "fluid": {"type": "object"}}
    sections["Variant"] = sections["Line"] | {"properties": keys | changed, "required": ["name"]}
    for key in VARIANT_LIMITS:
        keys[key]["items"] = {"$ref": "#/$defs/Variant"}
    # Only a line with situations or alternatives may leave to them what a pipe must have.
    whole = keys["route"]
    sections["PartOfPipe"] = sections["Pipe"] | {"required": []}
    keys["route"] = whole | {"items": {"anyOf": [whole["items"], {"$ref": "#/$defs/PartOfPipe"}]}}
    sections["Line"]["anyOf"] = [
        {"properties": {"route": whole}},
        *({"required": [key]} for key in VARIANT_LIMITS),
    ]
    del sections["Network"]["required"]
    sections["Link"] = _with_element_keys(sections)
    schema["properties"]["line_defaults"] = {"$ref": "#/$defs/Line"}
    schema["properties"]["format"] = {"const": FORMAT}
    return {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **schema,
        "title": "reportgen case",
        "description": f"A farm installation, format {FORMAT}. Every quantity carries its unit.",
    }


def _with_element_keys(sections: dict[str, Any]) -> dict[str, Any]:
    """A link may have the keys of one element instead of a route."""
    keys: dict[str, Any] = {}
    for name in ("Pipe", "CentrifugalPump", "DisplacementPump", "Equipment"):
        for key, own in sections[name]["properties"].items():
            keys[key] = {"anyOf": [keys[key], own]} if keys.get(key, own) != own else own
    link: dict[str, Any] = sections["Link"]
    return link | {"properties": keys | link["properties"], "required": ["from", "to"]}
