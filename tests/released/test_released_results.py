"""The released cases still load, and give every released field with the same value."""

import dataclasses
import json
import re

import pytest

from reportgen.formula.formula import Step
from reportgen.formula.symbols import Citation
from tests.released.corrections import CORRECTIONS, REDONE
from tests.support import RELEASES, shipped

CASES = {
    f"{release.name}/{path.stem}": path
    for release in RELEASES
    for path in sorted(release.glob("cases/*/[!_]*.yaml"))
}
# These fields stay, but their wording is not promised, nor how many sentences they take.
WORDING = re.compile(
    r"\.(source|substituted|shown|finding|what_to_do)$|\.(remarks|conditions|choices)(\[\d+\]|\))$"
)


def same(value):
    """Fits and calibrations are searched to about eight digits, and the last ones differ between machines."""
    return pytest.approx(value, rel=1e-6, abs=1e-12) if isinstance(value, float) else value


def fields(node, path=""):
    """Every value by its path. Checks and steps go by id, as in a case's `published`: the first counts."""
    if isinstance(node, dict):
        for key, value in node.items():
            yield from fields(value, f"{path}.{key}".lstrip("."))
    elif isinstance(node, list) and path.endswith((".checks", ".steps")):
        for id, item in {item["id"]: item for item in reversed(node)}.items():
            yield from fields(item, f"{path}[{id}]")
    elif isinstance(node, list):
        yield f"len({path})", len(node)
        for index, item in enumerate(node):
            yield from fields(item, f"{path}[{index}]")
    else:
        yield path, node


def names_in(paths):
    """The fields, whichever item of a list has them."""
    return {re.sub(r"\[\d+\]|^len\(|\)$", "", path) for path in paths}


def released(name):
    case = CASES[name]
    path = case.parents[2] / "results" / case.parent.name / f"{case.stem}.json"
    return json.loads(path.read_text("utf-8"))


def test_all_cases_and_starters_are_kept():
    assert len(CASES) == (13 + 10 + 1) + (22 + 16 + 1)


@pytest.mark.parametrize("name", CASES)
def test_every_field_is_there_with_the_same_value(name):
    expected = dict(fields(released(name))) | {
        correction.path: correction.value for correction in CORRECTIONS if correction.case == name
    }
    actual = dict(fields(json.loads(shipped(CASES[name]).to_json())))
    redone = [part for case, part in REDONE if case == name]
    loose = {path for path in expected if WORDING.search(path) or any(part in path for part in redone)}
    assert names_in(loose) - names_in(actual) == set()
    values = {path: same(value) for path, value in expected.items() if path not in loose}
    assert {path: actual.get(path, "is gone") for path in values} == values


@pytest.mark.parametrize("name", CASES)
def test_every_field_is_an_attribute_too(name):
    def walk(node, record):
        if isinstance(node, dict):
            for key, value in node.items():
                walk(value, record[key] if isinstance(record, dict) else getattr(record, key))
        elif isinstance(node, list):
            assert isinstance(record, tuple) or all(isinstance(step, Step) for step in record)
            for item, element in zip(node, record, strict=True):
                walk(item, element)
        else:
            assert node == (str(record) if isinstance(record, Citation) else record)

    results = shipped(CASES[name])
    walk(results.to_dict(), results)


def test_the_corrections_are_of_released_values_and_say_why():
    idle = [
        correction
        for correction in CORRECTIONS
        if not correction.reason
        or dict(fields(released(correction.case)))[correction.path] == same(correction.value)
    ]
    assert idle == []


@pytest.mark.parametrize("name", ["e494c6e/pig-farm", "e494c6e/measured-slurry"])
def test_records_of_plain_numbers_are_still_that(name):
    line, (before,) = shipped(CASES[name]).lines[0], released(name)["lines"]
    records = [(line.fluid, before["fluid"]), (line.pumps[0], before["pumps"][0])]
    records += zip(line.measurements, before["measurements"], strict=True)
    for record, expected in records:
        assert list(json.loads(json.dumps(dataclasses.asdict(record))))[: len(expected)] == list(expected)
