"""Every key and choice has a name in each language, and a case means the same in any of them."""

import json
import re
import shutil

import jsonschema
import pytest
import yaml

from reportgen import load_case
from reportgen.case.fields import Choice
from reportgen.case.model import Case
from reportgen.case.outline import ELEMENTS, keys_of, outline
from reportgen.case.schema import json_schema
from reportgen.case.starter import KINDS, starter
from reportgen.language.catalogues import LANGUAGES, catalogue
from reportgen.language.terms import all_names, folded, names_in
from reportgen.language.wording import Wording
from reportgen.reading.column_names import column_key
from tests.support import SHIPPED, codes, document, load, network, node, refusal, tank, write

PARTS = [
    pytest.param(kinds, path[-1] if path else "", id=".".join(path)) for kinds, path in outline().items()
]
# Authors and equations are called the same everywhere.
PROPER_NAMES = ("source", "method")
CASE = """\
project: {titel: Proef}
leidingen:
  - &eerste
    name: A
    mest: water
    debiet: 10 l/s
    tracé: [{buis: PVC 125, lengte: 100 m}]
"""


def choices():
    marks = (
        mark
        for kinds in outline()
        for kind in kinds
        for field in kind.model_fields.values()
        for mark in field.metadata
    )
    return [mark for mark in marks if isinstance(mark, Choice) and mark.group not in PROPER_NAMES]


@pytest.mark.parametrize(("kinds", "parent"), PARTS)
def test_every_key_has_a_name_and_help_and_no_name_means_two_keys(kinds, parent):
    meanings = {}
    for key in keys_of(kinds):
        assert all(
            f"{domain}.key.{key}" in catalogue(language, domain)
            for domain in ("term", "help")
            for language in LANGUAGES
        )
        for name in all_names("key", key, parent):
            assert meanings.setdefault(folded(name), key) == key
            if kinds[0].IS_ROW:
                assert column_key(name, kinds[0].model_fields) in (key, None), name


def test_every_choice_has_a_name_and_no_name_means_two():
    assert len(choices()) > 15
    for choice in choices():
        for name in choice.names:
            assert f"term.{choice.group}.{name}" in catalogue("nl", "term")
            assert {choice.find(spelling) for spelling in all_names(choice.group, name)} == {name}


def in_dutch(node, kinds=(Case,), parent=""):
    if isinstance(node, list):
        return [in_dutch(item, kinds, parent) for item in node]
    if not isinstance(node, dict) or not kinds:
        return node
    known = keys_of(kinds)
    if not node.keys() <= known.keys():
        return {name: in_dutch(value, ELEMENTS) for name, value in node.items()}
    return {
        names_in("nl", "key", key, parent)[0]: in_dutch(value, known[key], key) for key, value in node.items()
    }


@pytest.fixture(scope="module")
def validator():
    return jsonschema.Draft202012Validator(json.loads(json.dumps(json_schema())))


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_a_shipped_case_is_the_same_with_dutch_keys(tmp_path, validator, path):
    shutil.copytree(path.parent, tmp_path, dirs_exist_ok=True)
    for file in (tmp_path / path.name, *tmp_path.glob("_defaults.yaml")):
        write(file, in_dutch(yaml.load(file.read_text("utf-8"), yaml.BaseLoader)))
    assert "titel:" in (tmp_path / path.name).read_text("utf-8")
    assert dict(load_case(tmp_path / path.name)) == dict(load_case(path))
    validator.validate(in_dutch(yaml.safe_load(path.read_text("utf-8"))))


@pytest.mark.parametrize("kind", KINDS)
def test_a_dutch_starter_has_dutch_keys_that_the_schema_knows(validator, kind):
    text = starter(kind, "nl")
    written = load(text).origin.raw.style.keys
    assert all(
        spelling in names_in("nl", "key", key, parent)
        for key, spelling in written.items()
        for parent in ["drains" if key == "spacing" else "readings"]
    )
    # An editor splits a decimal comma between braces, which reportgen joins again.
    validator.validate(yaml.safe_load(re.sub(r"(?<=\d),(?=\d)", ".", text)))


def test_the_schema_refuses_in_dutch_what_it_refuses_in_english(validator):
    good = yaml.safe_load(CASE.replace("mest: water", "mest: {soort: zeugenmest, droge stof: 3 %}"))
    assert validator.is_valid(good)
    for old, new in (
        ("lengte", "lngte"),
        ("buis: PVC 125, ", ""),
        ("mest: water", "mest: {soort: geitenmest}"),
    ):
        assert not validator.is_valid(yaml.safe_load(CASE.replace(old, new)))


def test_a_key_in_two_spellings_is_refused_but_may_replace_a_merged_one():
    (fault,) = refusal(CASE + "    flow: 20 l/s\n").faults
    assert (fault.problem.code, fault.line, fault.problem.values["first"]) == ("input.same-key", 8, "debiet")
    assert [line.name for line in load(CASE + "  - {<<: *eerste, naam: B}\n").lines] == ["A", "B"]


def test_dutch_defaults_serve_an_english_case_and_the_case_wins(tmp_path):
    write(
        tmp_path / "_defaults.yaml",
        "taal: engels\ninstallateur:\n  kleur: #aa3300\nleidingstandaard: {marge: 30 %, flow: 1 l/s}",
    )
    case = load_case(write(tmp_path / "case.yaml", CASE))
    assert (case.language, case.contractor.colour, case.lines[0].margin, case.lines[0].flow) == (
        "en",
        "#aa3300",
        0.3,
        0.01,
    )


def test_a_broken_dutch_file_is_answered_in_its_language_and_a_newer_format_is_told():
    assert "with a tab" in str(refusal("taal: en\nproject:\n\ttitel: x\n"))
    assert codes("formaat: 2\nnieuw: ja\n") == ["newer-format"]


def test_names_that_the_user_chose_are_not_respelt():
    case = load(CASE + "prijzen: {Pomp: 100 EUR, Naam: 5 EUR}\n")
    assert [row.item for row in case.prices] == ["pomp", "naam"]


@pytest.mark.parametrize("language", LANGUAGES)
def test_the_examples_for_a_line_and_its_pipe_can_be_typed(language):
    words, line, pipe = Wording(language), keys_of((Case,))["lines"][0], ELEMENTS[0]
    pipe_keys = ", ".join(
        f"{words.spelling.key(key)}: {words.typed(pipe.example_of(key))}" for key in pipe.USUAL
    )
    keys = {key: words.typed(line.example_of(key)) for key in line.USUAL} | {"route": f"[{{{pipe_keys}}}]"}
    text = "".join(f"    {words.spelling.key(key)}: {value}\n" for key, value in keys.items())
    assert load(f"project: {{title: T}}\nlines:\n  -\n{text}").lines[0].pipes[0].length == 420


def test_the_columns_of_a_table_of_links_have_the_names_of_the_keys(tmp_path):
    write(
        tmp_path / "strengen.csv",
        "van;naar;buis;drukklasse;lengte [m];hulpstukken;pomp;vermogen [kW];aandrijving;max druk [bar]\n"
        "R;A;;;;;lobbenpomp;30;trekker;6\nA;B;110 mm tyleen PN10;PN10;200;2 bochten en afsluiter;;;;\n",
    )
    nodes = [tank(), node("A"), node("B", demand="10 l/s")]
    case = load_case(write(tmp_path / "case.yaml", document(networks=[network(nodes, "strengen.csv")])))
    (pump,), (laid,) = (link.route for link in case.networks[0].links)
    assert (pump.power, pump.drive, pump.max_pressure, case.origin.remarks) == (30e3, "tractor", 6e5, ())
    assert (laid.pipe.name, [fitting.count for fitting in laid.fittings]) == ("PE100 110 PN10", [2, 1])
