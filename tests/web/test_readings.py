"""What the page does for a line with gauge readings."""

import pytest

from reportgen.web.changes import changed
from tests.web.support import SILO, TAP, put

LINE = ("lines", 0)
READINGS = (*LINE, "measurements")
READING = {"flow": "3 m3/h", "pressure": "2 bar"}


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
