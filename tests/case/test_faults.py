import dataclasses
import json

import jsonschema
import pytest
import yaml

from reportgen.case.schema import json_schema
from tests.support import (
    CATTLE,
    LOBE,
    PASTE,
    SHIPPED,
    centrifugal,
    codes,
    document,
    line,
    load,
    pipe,
    refusal,
    smooth,
)

FAULTY = """\
format: 1
language: {language}
project:
  title: Test
  title: Again
lines:
  - name: A
    flow: 60
    fluid: {{type: water, temprature: 10 °C}}
    route:
      - pipe: PVC 126 PN10
        length: 3 bar
      - pipe: PVC 125 PN10
        length: -4 m
        fittings: [gate-valv]
"""


def test_all_faults_come_at_once_with_place_value_and_cure():
    error = refusal(FAULTY.format(language="en"))
    assert [(fault.line, fault.field, fault.value) for fault in error.faults] == [
        (5, "project.title", "Again"),
        (8, "lines[0].flow", "60"),
        (9, "lines[0].fluid.temprature", "10 °C"),
        (11, "lines[0].route[0].pipe", "PVC 126 PN10"),
        (12, "lines[0].route[0].length", "3 bar"),
        (14, "lines[0].route[1].length", "-4 m"),
        (15, "lines[0].route[1].fittings[0].type", "gate-valv"),
    ]
    cures = ["line 4", "60 m3/h", '"temperature"', "PVC 125 PN10", "420 m", "420 m", '"gate-valve"']
    for text, cure in zip(str(error).splitlines(), cures, strict=True):
        assert "case.yaml:" in text and cure in text


def test_faults_are_in_the_language_of_the_case_even_if_it_is_broken():
    assert "de eenheid ontbreekt" in str(refusal(FAULTY.format(language="nl")))
    assert "with a tab" in str(refusal("language: en\nproject:\n\ttitle: x\n"))


def flowing(*route, **keys):
    return document(line(*route, **{"flow": "60 m3/h"} | keys))


@pytest.mark.parametrize(
    ("case", "code"),
    [
        (flowing(pipe()) | {"format": 2, "novelty": 1}, "newer-format"),
        (document(), "nothing-to-calculate"),
        (document(line(pipe())), "no-flow"),
        (flowing(pipe(), velocity="1 m/s"), "exclusive"),
        (flowing(LOBE), "no-pipe"),
        (flowing(pipe("1.500 m")), "two-readings"),
        (flowing(pipe("nan m")), "not-a-number"),
        (flowing(pipe("1e999 m")), "impossible"),
        (flowing(pipe(), flow="100 gal/min"), "gallon"),
        (flowing(pipe(), flow="100 Nm3/h"), "only-for"),
        (flowing(pipe(rise="101 m")), "rise"),
        (flowing(pipe(fouling="60 mm")), "no-passage"),
        (flowing(pipe(spec={"bore": "100 mm"})), "one-of"),
        (flowing(pipe(spec={"bore": "100 mm", "roughness": "0.25 m"})), "too-rough"),
        (flowing(pipe(fittings=[{"type": "nozzle", "bore": "200 mm"}])), "narrower-than"),
        (flowing(pipe(fittings=[{"type": "gate-valve", "angle": "30 °"}])), "not-for-fitting"),
        (flowing(pipe(fittings=[{"type": "cone", "angle": 10}])), "cone-without-change"),
        (
            flowing(pipe(profile=[{"distance": f"{x} m", "elevation": "0 m"} for x in (0, 50)])),
            "profile-span",
        ),
        (flowing(pipe(), fluid=PASTE, method="nakamura"), "nakamura-yield"),
        (flowing(pipe(), range={"dry_matter": ["0 %", "1 %"]}), "no-dry-matter"),
        (
            flowing(pipe(spec={"width": "1 m", "height": "1 m", "material": "steel"}), fluid=CATTLE),
            "duct-not-newtonian",
        ),
        (flowing(pipe(), calibrate="yes"), "needs-key"),
        (flowing(pipe(), measurements=[{"flow": "1 m3/h", "pressure": "1 bar", "at": "x"}]), "unknown-gauge"),
        (flowing(LOBE, pipe(), LOBE | {"flow": "30 m3/h"}, pipe()), "unequal-pumps"),
        (flowing(centrifugal((0, 10), (50, 20)), pipe(spec=smooth())), "curve-rises"),
        (flowing(centrifugal((0, 10), (50, 5), speed="1000 rpm"), pipe()), "needs-key"),
        ("format: 1\n---\nformat: 1\n", "second-document"),
        ("- a\n- b\n", "not-a-case"),
        ("title: !!python/object/apply:os.getcwd []\n", "tag"),
        ("project:\n  title: a: b\n", "syntax"),
        ("title: a\x07\n", "control-character"),
    ],
)
def test_each_kind_of_fault(case, code):
    assert set(codes(case)) == {code}


def test_a_case_is_frozen():
    case = load(flowing(pipe()))
    with pytest.raises(ValueError, match="frozen"):
        case.lines[0].velocity = 1
    with pytest.raises(dataclasses.FrozenInstanceError):
        case.origin.path = None


def test_the_schema_takes_every_shipped_case_and_no_unknown_key():
    validator = jsonschema.Draft202012Validator(json.loads(json.dumps(json_schema())))
    validator.check_schema(validator.schema)
    for path in SHIPPED:
        validator.validate(yaml.safe_load(path.read_text("utf-8")))
    assert not validator.is_valid(flowing(pipe(lenght="3 m")))
    assert not validator.is_valid(flowing({"length": "3 m"}))


@pytest.mark.parametrize(
    ("route", "keys", "code"),
    [
        ([pipe(fittings=[{"type": "air-valve", "at": "101 m"}])], {}, "beyond-pipe"),
        ([pipe(fittings=[{"type": "bend-90", "at": "50 m"}])], {}, "not-for-fitting"),
        ([pipe(fittings=["condensate-trap"])], {}, "misplaced.condensate-trap"),
        ([pipe(fittings=["air-valve"])], {"fluid": {"type": "gas", "gas": "air"}}, "misplaced.air-valve"),
        ([pipe()], {"fluid": {"type": "gas", "gas": "air"}, "interlocked": True}, "not-for-gas"),
        ([pipe(spec=smooth(surge_rating="9 bar"))], {}, "needs-key"),
        ([pipe(spec=smooth(rating="10 bar", surge_rating="9 bar"))], {}, "surge-rating"),
        ([pipe(lay_flat=True)], {}, "belongs-in-pipe"),
        ([LOBE | {"interlocked": True}, pipe()], {}, "belongs-to-line"),
        ([LOBE | {"drive": "horse"}, pipe()], {}, "unknown-name"),
    ],
)
def test_keys_for_surge_and_drive(route, keys, code):
    assert codes(document(line(*route, flow="60 m3/h", **keys))) == [code]
