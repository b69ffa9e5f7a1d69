"""The results hold all that a front end shows, and nothing of the solver."""

import dataclasses
import json

import pytest

from reportgen.messages import Message, Phrase
from tests.support import CATTLE, LOBE, SHIPPED, line, pipe, results, shipped

SOLVER = ("reportgen.hydraulics", "reportgen.checks", "reportgen.advice", "reportgen.engine")


def kinds_in(thing, seen):
    if id(thing) in seen:
        return
    seen[id(thing)] = thing
    yield type(thing)
    if dataclasses.is_dataclass(thing):
        names = [field.name for field in dataclasses.fields(thing) if not field.name.startswith("_")]
        inside = [getattr(thing, name) for name in [*names, *["curves"] * hasattr(thing, "curves")]]
    elif isinstance(thing, Message | Phrase):
        inside = (thing.message if isinstance(thing, Phrase) else thing).values.values()
    elif isinstance(thing, dict):
        inside = thing.values()
    else:
        inside = thing if isinstance(thing, tuple | list) else ()
    for each in inside:
        yield from kinds_in(each, seen)


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_they_are_frozen_and_lead_to_no_solver(path):
    kinds = set(kinds_in(shipped(path), {}))
    assert not [kind for kind in kinds if kind.__module__.startswith(SOLVER)]
    ours = [
        it for it in kinds if it.__module__.startswith("reportgen.results") and dataclasses.is_dataclass(it)
    ]
    assert len(ours) > 2 and all(kind.__dataclass_params__.frozen for kind in ours)


def test_the_json_has_the_advice_and_the_remedies():
    found = results(line(LOBE | {"max_pressure": "12 bar"}, pipe(), fluid=CATTLE))
    (design,) = json.loads(found.to_json())["lines"]
    (blocked,) = (check for check in design["checks"] if check["id"] == "blocked-line")
    assert "12 bar" in blocked["finding"] and "PVC 125 PN12.5" in blocked["what_to_do"]
    assert any("PVC 125 PN12.5" in it for remedy in blocked["remedies"] for it in remedy["changes"])
    advice = design["advice"]
    (chosen,) = (size for size in advice["sizes"] if size["chosen"])
    assert (chosen["designation"], chosen["verdict"]) == ("PVC 125 PN10", "fail")
    assert "blocked-line" in chosen["flagged"] and advice["reach"]["longest_line"] > 100
    assert [row["dry_matter"] for row in advice["dilutions"]] == pytest.approx([0.07, 0.06, 0.05, 0.04])
