import pytest

from tests.support import DRAIN, LOBE, centrifugal, line, pipe, results


def listed(*lines, **keys):
    parts = results(*lines, **keys).to_dict()["parts"]
    return [tuple(part[key] for key in ("type", "item", "size", "quantity", "unit")) for part in parts]


def test_all_designs_are_added_up_with_the_pipes_first():
    bends = {"type": "bend-90", "count": 3}
    first = line(
        pipe("6 m", "PVC 160 PN10", fittings=["inlet", "bend-90"]),
        LOBE | {"name": "Lobe 60"},
        pipe("400 m", fittings=[bends]),
        pipe("20 m", "PVC 110 PN10", fittings=["exit"]),
    )
    separator = {"equipment": "Separator", "pressure_loss": "0.2 bar", "at_flow": "60 m3/h"}
    second = line(LOBE | {"name": "Lobe 60"}, separator, pipe("50.5 m", fittings=[bends]))
    calculation = line(pipe("999 m"), flow="1 l/s", checks=False)
    existing = DRAIN | {"readings": [{"distance": "100 m", "head": "9 cm", "discharge": "0.3 l/s"}]}
    assert listed(first, second, calculation, drains=[DRAIN, existing]) == [
        ("pipe", "Pipe", "PVC 160 PN10", 6, "m"),
        ("pipe", "Pipe", "PVC 125 PN10", 450.5, "m"),
        ("pipe", "Pipe", "PVC 110 PN10", 20, "m"),
        ("drain-pipe", "Drain pipe", "Ø 50 mm", 200, "m"),
        ("displacement-pump", "Displacement pump", "Lobe 60", 2, ""),
        ("equipment", "Separator", "", 1, ""),
        ("bend-90", "Bend 90°", "PVC 160 PN10", 1, ""),
        ("bend-90", "Bend 90°", "PVC 125 PN10", 6, ""),
        ("adapter", "Adapter", "PVC 125 PN10 to PVC 110 PN10", 1, ""),
        ("motor", "Electric motor", "30 kW", 2, ""),
        ("relief-valve", "Relief valve", "8 bar", 2, ""),
    ]


@pytest.mark.parametrize(("length", "bought"), [(61, 10), (610, 100), (62, 11), (3, 1)])
def test_couplers_are_those_of_the_loss_rounded_up(length, bought):
    couplers = {"type": "quick-coupler", "spacing": "6.1 m"}
    found = results(line(pipe(f"{length} m", fittings=[couplers]), flow="30 m3/h"))
    assert found.lines[0].pipes[0].fittings[0].count == pytest.approx(length / 6.1)
    assert found.parts[1].quantity == bought


def test_a_line_that_does_not_deliver_keeps_its_fittings():
    stalled = line(centrifugal((0, 10), (100, 5)), pipe(rise="30 m", fittings=["gate-valve"]))
    assert [part[0] for part in listed(stalled)] == ["pipe", "centrifugal-pump", "gate-valve", "motor"]


def test_names_that_differ_in_any_language_stay_apart():
    fittings = [{"type": "gate-valve", "name": {"en": "Valve", "nl": name}} for name in ("Schuif", "Klep")]
    assert [part[3] for part in listed(line(LOBE, pipe(fittings=fittings)))[2:4]] == [1, 1]


def test_a_catalogue_pipe_is_written_as_in_a_case_in_any_language():
    found = results(line(LOBE, pipe(spec="PVC 110 PN12.5")), language="nl")
    assert (found.parts[0].item, found.parts[0].size) == ("Buis", "PVC 110 PN12.5")
    assert found.lines[0].pipes[0].designation == "PVC 110 PN12.5"
