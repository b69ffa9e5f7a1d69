"""What the page does for a line with gauge readings."""

import pytest

import reportgen
from reportgen.web.changes import changed
from reportgen.web.outcome import Outcome
from reportgen.web.unsaved import Unsaved
from tests.support import load, write
from tests.web.support import GAUGED, SILO, TAP, put

LINE = ("lines", 0)
READINGS = (*LINE, "measurements")
READING = {"flow": "3 m3/h", "pressure": "2 bar"}
ROUTE = (*LINE, "route")
PIPE = (*ROUTE, 1)
LONGER = put((*PIPE, "length"), "1800 m")
CORRECT, REBUILD = ({"do": answer, "path": ()} for answer in ("correct", "rebuild"))


def add(path, value):
    return {"do": "add", "path": path, "value": value}


def remove(*path):
    return {"do": "remove", "path": path}


@pytest.mark.parametrize(("text", "switch"), [(TAP, "calibrate: true"), (SILO, "kalibreren: ja")])
@pytest.mark.parametrize(
    "first", [add(READINGS, READING), put(READINGS, [READING]), put(READINGS, "log.csv")]
)
def test_calibration_comes_with_the_first_reading_and_goes_with_the_readings(text, switch, first):
    gauged = changed(text, [first], "en").text
    assert f"    {switch}\n" in gauged
    assert changed(gauged, [remove(*READINGS)], "en").text == text


def test_calibration_goes_with_the_last_reading_only():
    gauged = changed(TAP, [add(READINGS, READING), add(READINGS, READING), remove(*READINGS, 0)], "en").text
    assert "calibrate: true" in gauged
    assert changed(gauged, [remove(*READINGS, 0)], "en").text == TAP


@pytest.mark.parametrize(
    "earlier",
    [
        [put((*LINE, "calibrate"), "false")],
        [put((*LINE, "fluid", "calibrated_by"), "Other")],
        [add(READINGS, READING), put((*LINE, "calibrate"), "")],
    ],
)
def test_a_reading_leaves_the_users_choice_of_calibration(earlier):
    case = changed(TAP, [*earlier, add(READINGS, READING)], "en")
    assert "pressure: 2 bar" in case.text and "calibrate: true" not in case.text


def is_asked(text, *changes):
    return bool(changed(text, changes, "en").question.as_measured)


@pytest.mark.parametrize(
    "change",
    [
        LONGER,
        put((*PIPE, "fittings", 0, "count"), "5"),
        put((*PIPE, "profile"), [{"distance": f"{distance} m", "elevation": "1 m"} for distance in (0, 120)]),
        add(ROUTE, {"pipe": "PVC 125 PN10", "length": "50 m"}),
        remove(*PIPE, "fittings", 0),
        {"do": "swap", "path": (*PIPE, "fittings", 0)},
    ],
)
def test_a_changed_route_stays_or_becomes_the_only_alternative(change):
    assert is_asked(GAUGED, change)
    typed = changed(GAUGED, [change], "en").text
    corrected, rebuilt = (changed(GAUGED, [change, answer], "en") for answer in (CORRECT, REBUILD))
    assert corrected.text == typed != GAUGED
    assert rebuilt.text.startswith(GAUGED)
    (alternative,) = load(rebuilt.text).lines[0].alternatives
    assert str(alternative.name) == "Changed"
    assert alternative.route == load(typed).lines[0].route
    assert not corrected.question.as_measured and not rebuilt.question.as_measured


@pytest.mark.parametrize(
    "changes",
    [
        [put((*PIPE, "name"), "Main")],
        [put((*PIPE, "price"), "12 EUR/m")],
        [put((*PIPE, "fittings", 0, "price"), "12 EUR")],
        [put((*LINE, "flow"), "40 m3/h")],
        [add((*LINE, "situations"), {"name": "Far", "route": {"pipe": {"length": "900 m"}}})],
        [LONGER, REBUILD, put((*LINE, "alternatives", 0, "route", 1, "length"), "900 m")],
        [LONGER, put((*PIPE, "length"), "120 m")],
        [LONGER, remove(*READINGS)],
        [remove(*READINGS), LONGER],
    ],
)
def test_nothing_is_asked_while_the_readings_still_fit_the_route(changes):
    assert not is_asked(GAUGED, *changes)


def test_a_correction_holds_for_its_field_until_something_else_changes():
    further = put((*PIPE, "length"), "1850 m")
    assert not is_asked(GAUGED, LONGER, CORRECT, further)
    assert is_asked(GAUGED, LONGER, CORRECT, put((*PIPE, "rise"), "2 m"))
    assert is_asked(GAUGED, LONGER, CORRECT, put((*LINE, "flow"), "40 m3/h"), further)


def test_all_that_is_changed_before_the_answer_is_kept():
    others = [put((*LINE, "flow"), "40 m3/h"), add(("lines",), {"name": "New"}), {"do": "swap", "path": LINE}]
    rise = put(("lines", 1, "route", 1, "rise"), "2 m")
    text = changed(GAUGED, [LONGER, *others, rise, REBUILD], "en").text
    measured, _, alternative = text.partition("    alternatives:\n")
    assert measured == changed(GAUGED, others, "en").text
    assert "length: 1800 m" in alternative and "rise: 2 m" in alternative


def test_a_line_that_drops_out_of_the_question_keeps_its_changes():
    text = GAUGED + GAUGED.partition("lines:\n")[2].replace("Old line", "Other line")
    other = [put(("lines", 1, "route", 1, "length"), "300 m"), remove("lines", 1, "measurements")]
    first, second = load(changed(text, [LONGER, *other, REBUILD], "en").text).lines
    assert first.alternatives[0].route[1].length == 1800
    assert second.route[1].length == 300 and not second.alternatives


def test_the_alternative_has_a_free_name_in_the_language_of_the_case():
    changes = [add(READINGS, READING), LONGER, REBUILD, LONGER, REBUILD]
    text = changed(SILO, changes, "en").text
    assert "    varianten:\n      - naam: Gewijzigd\n        tracé:\n" in text
    assert [str(alternative.name) for alternative in load(text).lines[0].alternatives] == [
        "Gewijzigd",
        "Gewijzigd 2",
    ]


def test_a_name_that_is_given_before_the_answer_holds_for_the_measured_line_too():
    far = add((*LINE, "situations"), {"name": "Far", "route": {"Main": {"rise": "5 m"}}})
    text = changed(GAUGED, [LONGER, put((*PIPE, "name"), "Main"), far, REBUILD], "en").text
    (use,) = load(text).lines[0].variants
    assert (use.route[1].length, use.as_measured.route[1].length) == (1800, 120)


def test_an_extended_line_keeps_the_slurry_that_was_measured():
    text = GAUGED.replace("7 %", "8 %").replace("30 m3/h", "60 m3/h").replace("1.4 bar", "3 bar")
    text = text.replace("PVC 110", "PVC 160").replace("120 m", "400 m\n        rise: 5 m")
    rebuilt, corrected = (
        reportgen.calculate(load(changed(text, [LONGER, answer], "en").text)).lines[0]
        for answer in (REBUILD, CORRECT)
    )
    assert (rebuilt.verdict, rebuilt.required_pressure) == ("fail", pytest.approx(11.5e5, rel=0.05))
    assert corrected.required_pressure == pytest.approx(3e5, rel=0.02)


def test_a_remedy_goes_in_an_alternative_without_a_question(tmp_path):
    text = GAUGED.replace("    route:", "    max_velocity: 1 m/s\n    route:")
    case = Unsaved(tmp_path, tmp_path / "case.yaml", text, "en")
    outcome = Outcome(reportgen.calculate(case.load()), case)
    offers = (offer for point in outcome.doubts for offer in point.offers)
    offer = next(offer for offer in offers if "PVC 125" in offer.text)
    after = changed(text, offer.changes, "en")
    assert "goes in an alternative" in offer.side_effects
    assert after.text.startswith(text) and "PVC 125" in after.text and not after.question.as_measured


def test_nothing_is_asked_in_the_text_view():
    assert not is_asked(GAUGED, {"do": "text", "path": (), "value": GAUGED.replace("120 m", "1800 m")})


def test_a_file_without_levels_gets_its_alternative_too():
    text = "title: Short\nfluid: water\nflow: 3 m3/h\npipe: PE100 50 PN10\nlength: 100 m  # paced out\n"
    changes = [add(READINGS, READING), put((*ROUTE, 0, "length"), "300 m"), REBUILD]
    text = changed(text, changes, "en").text
    assert "length: 100 m  # paced out" in text
    assert load(text).lines[0].alternatives[0].route[-1].length == 300


def test_an_open_question_holds_up_saving_downloads_and_the_text_view(client):
    file = write(client.folder / "case.yaml", GAUGED)
    draft = client.edit("case.yaml", client.open("case.yaml"), LONGER)
    for route, keys in (("/save", {}), ("/save", {"as_copy": True}), ("/make", {"format": "html"})):
        answer = client.send(route, draft | keys, case="case.yaml")
        assert answer.status == 422 and "First answer the question" in answer.json["error"]
    assert not client.send("/edit", draft | {"as_text": True}, case="case.yaml").json["as_text"]
    assert "It changes the installation" in client.send("/case", case="case.yaml").text
    assert file.read_text() == GAUGED


def test_saving_ends_a_correction(client):
    file = write(client.folder / "case.yaml", GAUGED)
    draft = client.edit("case.yaml", client.open("case.yaml"), LONGER, CORRECT)
    draft |= client.send("/save", draft, case="case.yaml").json
    assert file.read_text() == GAUGED.replace("120 m", "1800 m")
    # The page asks for its form again after it has saved.
    draft = client.edit("case.yaml", draft)
    assert client.edit("case.yaml", draft, put((*PIPE, "length"), "900 m"))["question"]["as_measured"]
