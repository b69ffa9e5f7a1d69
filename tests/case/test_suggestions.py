"""A message keeps to the file's spelling, offers little, and never offers something else."""

import re

import pytest
import yaml

from reportgen.messages import HANDFUL
from tests.support import CATTLE, LOBE, document, line, load, pipe, refusal, smooth

DUTCH = """\
project: {titel: Proef}
leidingen:
  - naam: A
    mest: geitenmest
    Debiet: 60
    tracé:
      - buis: PVC 125
        hoogte: 3 bar
      - pomp: vijzel
"""


def fault_of(*route, **keys):
    error = refusal(document(line(*route, flow="30 m3/h", **keys)))
    (fault,) = error.faults
    return fault, str(error)


def test_a_dutch_file_gets_dutch_keys_and_choices():
    error = refusal(DUTCH)
    assert [fault.field for fault in error.faults][:3] == [
        "lines[0].fluid.type",
        "lines[0].flow",
        "lines[0].route[0].length",
    ]
    expected = [
        ("leidingen[0].mest", '"mest: rundveedrijfmest"', "reportgen list mest"),
        ("leidingen[0].Debiet", '"Debiet: 60 m3/h"'),
        ("leidingen[0].tracé[0].lengte", '"lengte: 420 m"'),
        ("leidingen[0].tracé[0].hoogte", '"hoogte: 2,5 m"'),
        ("leidingen[0].tracé[1].pomp", '"pomp: centrifugaalpomp"'),
    ]
    for message, parts in zip(str(error).splitlines(), expected, strict=True):
        assert all(part in message for part in parts), message
    assert not re.search(
        "lines|route|fluid|flow|length|rise|slurry|displacement", str(error).replace(error.faults[0].file, "")
    )


@pytest.mark.parametrize(("language", "key"), [("nl", "length"), ("en", "lengte")])
def test_the_keys_follow_the_file_and_not_the_language_of_the_message(language, key):
    english = yaml.safe_dump(document(line({"pipe": "PVC"}, flow="1 l/s"), language=language))
    assert f'"{key}: 420 m"' in str(refusal(english if key == "length" else f"taal: {language}\n{DUTCH}"))


@pytest.mark.parametrize(
    ("element", "meant"),
    [
        (pipe(lenght="3 m") | {"length": ""}, "length"),
        (pipe(hulpstuken=["exit"]), "hulpstukken"),
        (pipe(spec="110 mm tylen"), "110 mm tyleen"),
        (pipe(spec="sleepslnag 4 duim"), "sleepslang 4 duim"),
        (pipe(fittings=["2x terugslagklp"]), "2x terugslagklep"),
        (pipe(spec=smooth(material="staall")), "staal"),
    ],
)
def test_a_slip_is_mended_with_all_else_kept(element, meant):
    assert fault_of(element)[0].problem.values["meant"] == meant


@pytest.mark.parametrize(
    ("route", "keys"),
    [
        ([pipe()], {"price": "3 EUR"}),
        ([pipe()], {"min_velocity": "1 m/s"}),
        ([LOBE | {"min_pressure": "1 bar"}, pipe()], {}),
        ([LOBE | {"rise": "1 m"}, pipe()], {}),
        ([pipe(daling="2 m")], {}),
        ([pipe(spec=smooth(buitendiameter="110 mm"))], {}),
        ([pipe()], {"fluid": "kalkoenmest"}),
        *(([pipe(spec=smooth(material=name))], {}) for name in ("pb", "mdpe", "pe63", "pvc-c")),
        *(([pipe(fittings=[name])], {}) for name in ("t-stuk", "drukventiel", "bocht 110")),
    ],
)
def test_another_word_is_not_taken_for_a_slip(route, keys):
    fault, message = fault_of(*route, **keys)
    assert "meant" not in fault.problem.values and "Did you mean" not in message
    offered = fault.problem.values.get("choices") or fault.problem.values.get("keys") or []
    assert len([name for name in offered if name != "…"]) <= HANDFUL


@pytest.mark.parametrize(
    ("text", "told", "untold"),
    [
        ("5 duim platte slang", ["drag-hose 5 in", "supply-hose 5 in"], "PVC"),
        ("3 duim zuigslang", ["bore: 3 in"], "drag-hose"),
        ("9 duim sleepslang", ["bore: 9 in"], "pipe: drag-hose"),
        ("117 mm tyleen", ["117 mm outside", "bore: 105.4 mm, wall: 5.8 mm, material: pe100"], "PVC"),
        ("PE 25 PN10", ["PN12.5, PN16", '"pipe: PE100 25"'], "PVC"),
        ("PE80 110 SDR11", ["bore: 90 mm, wall: 10 mm, material: plastic"], "pipe: PE100"),
        ("LDPE 32", ["32 mm outside", "material: plastic"], "pipe: PE100"),
        ("staal 168,3x4,5", ["bore: 159.3 mm, wall: 4.5 mm, material: steel"], "PVC"),
        ("4 duim PVC", ['"pipe: PVC"'], "PVC 1"),
        ("rioolbuis 200", ['"pipe: PVC 200 SN8"'], "PN"),
        ("110 mm", ["PVC 110", "PE100 110"], "125"),
        ("180 m PVC 125", ['"length"'], "PVC 180"),
    ],
)
def test_an_unknown_pipe_keeps_its_material_and_size_and_every_line_shown_works(text, told, untold):
    message = fault_of(pipe(spec=text))[1].partition(f'"{text}": ')[2]
    assert all(part in message for part in told) and untold not in message, message
    shown = re.findall(r'"(pipe: [^"]+)"', message)
    assert shown
    for example in shown:
        assert load(document(line(pipe() | yaml.safe_load(example), flow="1 l/s"))).lines


@pytest.mark.parametrize(
    ("keys", "home"),
    [
        ({"lengte": "5 m"}, "pipe"),
        ({"btw": "21 %"}, "case"),
        ({"vermogen": "5 kW"}, "pump"),
        ({"klant": "X"}, "project"),
    ],
)
def test_a_key_in_the_wrong_place_is_sent_to_its_own(keys, home):
    fault, message = fault_of(pipe(), **keys)
    assert fault.problem.code == f"input.belongs.{home}" and '"{}: {}"'.format(*keys.popitem()) in message


@pytest.mark.parametrize(("text", "small"), [("1.400 m", "1.4 m"), ("1,234 m", "1.2340 m")])
def test_both_readings_of_a_number_are_shown_so_that_they_can_be_typed(text, small):
    shown = re.findall(r'"length: ([^"]+)"', fault_of(pipe(text))[1])
    lengths = [load(document(line(pipe(length), flow="1 l/s"))).lines[0].pipes[0].length for length in shown]
    assert shown[1] == small and lengths[0] == pytest.approx(1000 * lengths[1])


@pytest.mark.parametrize(
    ("element", "shown"),
    [
        (pipe("350"), '"length: 350 m"'),
        (pipe(daling="3 m"), '"rise: -3 m"'),
        (pipe("200 m", price="€ 12.500,-"), "62.50 a metre"),
        (pipe(fittings=["90 bochten"]), '"4 x bochten"'),
    ],
)
def test_what_is_shown_keeps_the_users_figure(element, shown):
    assert shown in fault_of(element)[1]


def test_the_value_under_a_wrong_key_is_checked_in_the_same_round():
    message = str(refusal(document(line(pipe(), flow="1 l/s", lengte="350"))))
    assert "belongs to a pipe" in message and '"lengte: 350 m"' in message


@pytest.mark.parametrize(
    ("keys", "code"),
    [
        ({"fluid": CATTLE | {"dilution": "3:1"}}, "input.more-water"),
        ({"alternatives": [{"name": "A", "route": [pipe()]}, {"name": "B"}]}, "input.route-replaced"),
    ],
)
def test_what_may_have_been_meant_otherwise_is_remarked_on(keys, code):
    case = load(document(line(LOBE, pipe(), flow="60 m3/h", **keys)))
    assert [remark.code for remark in case.origin.remarks] == [code]
