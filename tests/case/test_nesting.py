"""Keys that stand side by side mean the same as in their place."""

import pytest

from tests.support import codes, load, refusal

NESTED = """\
project: {title: Silo, client: Proef}
lines:
  - name: Silo
    fluid: {type: cattle-slurry, dry_matter: 7 %}
    flow: 60 m3/h
    route:
      - {pump: displacement, power: 11 kW}
      - {pipe: PVC 160 PN10, length: 350 m, rise: 4 m, fittings: [{type: bend-90, count: 4}]}
"""
FLAT = """\
project: Silo
klant: Proef
mest: rundveedrijfmest
ds: 7 %
debiet: 60 kuub p/u
pomp: lobbenpomp
motor: 11 kW
materiaal: PVC
diameter: 160 mm
drukklasse: PN10
lengte: 350 meter
hoogteverschil: 4 m
bochten: 4
"""
WITHOUT_DASHES = """\
titel: Silo
opdrachtgever: Proef
leiding:
  naam: Silo
  mest: rundveedrijfmest 7 %
  debiet: 60 m3/uur
  pomp: {soort: lobbenpomp, vermogen: 11 kW}
  buis: PVC 160 PN10
  lengte: 350 m
  stijging: 4 m
  hulpstukken: [{soort: bocht 90, aantal: 4}]
"""
PIPE_APART = (
    FLAT.partition("materiaal")[0] + "leiding: {buis: PVC 160 PN10, lengte: 350 m, hoogte: 4 m, bochten: 4}"
)


@pytest.mark.parametrize("text", [FLAT, WITHOUT_DASHES, FLAT.replace("materiaal:", "leiding:"), PIPE_APART])
def test_the_same_as_nested(text):
    assert dict(load(text)) == dict(load(NESTED))


def test_a_fault_names_no_level_that_the_file_lacks():
    (fault,) = refusal(FLAT.replace("350 meter", "350")).faults
    assert (fault.field, fault.written_field, fault.line) == ("lines[0].route[1].length", "lengte", 11)


def test_a_variant_changes_the_only_pipe_or_pump_and_keeps_the_rest():
    variants = "    varianten: [{naam: A}, {naam: B, buis: PVC 200 PN10, prijs: 30 EUR/m, vermogen: 15 kW}]\n"
    first, second = load(NESTED + variants).lines[0].alternatives
    assert (second.pipes[0].pipe.name, second.pipes[0].price, second.pumps[0].power) == (
        "PVC 200 PN10",
        30,
        15e3,
    )
    assert second.pipes[0].fittings == first.pipes[0].fittings and second.pipes[0].rise == 4


def test_beside_a_route_a_pipes_key_has_more_than_one_place():
    assert codes(NESTED + "    length: 5 m\n") == ["belongs.pipe"]


def test_changes_as_a_list_are_a_line_each():
    assert (
        load(NESTED.replace("Proef", "Proef, wijzigingen: [Langer, Wijder]")).project.changes
        == "Langer\nWijder"
    )


def test_many_lines_without_a_route_each_keep_their_own_pipe():
    lines = "".join(
        f"  - {{naam: L{number}, mest: water, debiet: 5 l/s, buis: PVC 110, lengte: {number} m}}\n"
        for number in range(1, 60)
    )
    assert [line.pipes[0].length for line in load(f"titel: T\nleidingen:\n{lines}").lines] == list(
        range(1, 60)
    )


def test_a_second_title_is_not_dropped():
    assert "expected-section" in codes(FLAT + "title: Ander\n")
