"""Tables that hold several series."""

import random
import re

import pytest
import yaml

from reportgen import load_case
from tests.reading.tables import CURVE, RATES, case, read, rows, slower, sweep, workbook
from tests.support import centrifugal, codes, document, line, pipe, refusal

HEAD = "Shear rate [1/s];Shear stress [Pa]\n"
PIT, THIN, SLOW = sweep(), sweep(2.0), slower(0.8)
BY_RATE = [(x, y, thin) for (x, y), (_, thin) in zip(PIT, THIN, strict=True)]
SIDE_BY_SIDE = [(*fast, *slow) for fast, slow in zip(CURVE, SLOW, strict=True)]
LOWER = [(q, round(0.8 * h, 1)) for q, h in CURVE]
SHARED_FLOW = rows(((*point, h) for point, (_, h) in zip(CURVE, LOWER, strict=True)), "{};{};{}")

SEVERAL = {
    "a column of samples": (
        "rheogram",
        f"Monster;{HEAD}" + rows(PIT, "pit;{};{}") + rows(THIN, "thin;{};{}"),
        PIT,
    ),
    "named on their first row": (
        "rheogram",
        f"Sample;{HEAD}" + "pit" + rows(PIT, ";{};{}") + "thin" + rows(THIN, ";{};{}"),
        PIT,
    ),
    "a column of any name": (
        "rheogram",
        f"Kelder;{HEAD}" + rows(PIT, "A, 1;{};{}") + rows(THIN, "B;{};{}"),
        PIT,
    ),
    "row by row": ("rheogram", f"Kelder;{HEAD}" + rows(BY_RATE, "A;{0};{1}\nB;{0};{2}"), PIT),
    "a title each": ("rheogram", f"Test:;pit\n{HEAD}{rows(PIT)}\nTest:;thin\n{HEAD}{rows(THIN)}", PIT),
    "titles between the rows": ("rheogram", f"{HEAD}pit\n{rows(PIT)}thin\n{rows(THIN)}", PIT),
    "no label at all": ("rheogram", HEAD + rows(PIT) + rows(THIN), PIT),
    "one up, another down": ("rheogram", HEAD + rows(PIT) + HEAD + rows(sweep(1.0)[::-1]), PIT),
    "two loops": ("rheogram", HEAD + rows(PIT + PIT[::-1] + THIN + THIN[::-1]), PIT + PIT[::-1]),
    "a stress each": (
        "rheogram",
        "Rate [1/s];Stress pit [Pa];Stress thin [Pa]\n" + rows(BY_RATE, "{};{};{}"),
        PIT,
    ),
    "impellers": (
        "curve",
        "Waaier (mm);Q (m3/h);H (m)\n" + rows(CURVE, "180;{};{}") + rows(SLOW, "160;{};{}"),
        CURVE,
    ),
    "unlabelled curves": ("curve", "Q (m3/h);H (m)\n" + rows(CURVE) + rows(SLOW), CURVE),
    "pairs of columns": (
        "curve",
        "A;;B;\nQ (m3/h);H (m);Q (m3/h);H (m)\n" + rows(SIDE_BY_SIDE, "{};{};{};{}"),
        CURVE,
    ),
    "a head each": ("curve", "Q (m3/h);H Ø180 (m);H Ø160 (m)\n" + SHARED_FLOW, CURVE),
    "ground and pipe": (
        "profile",
        "Distance (m);Ground level (m);Terrain height (m)\n0;1;0\n50;3;1\n",
        [(0, 1), (50, 3)],
    ),
    "two routes": (
        "profile",
        "Route;X;Y;Z\nA;0;0;1\nA;30;40;2\nB;0;0;1\nB;90;0;7\n",
        [(0, 1), (50, 2)],
    ),
    "two animals": (
        "slurries",
        "Diersoort;ds [%];viscositeit [Pa.s]\nrund;6;0,3\nrund;8;0,9\nvarken;6;0,02\nvarken;8;0,05\n",
        [(6, 0.3), (8, 0.9)],
    ),
}


@pytest.mark.parametrize(("kind", "content", "first"), SEVERAL.values(), ids=SEVERAL)
def test_several_series_are_refused_with_a_line_that_picks_one(tmp_path, kind, content, first):
    (fault,) = refusal(case(tmp_path, kind, content)).faults
    assert len(fault.problem.values["choices"]) == 2
    keys = yaml.safe_load(re.search(r'"(series: \{.*\})"', fault.describe("en"))[1])
    points, remarks = read(tmp_path, kind, content, **keys)
    assert points == first
    assert len(remarks["series-chosen"]["others"]) == 1


SPEEDS = {
    "a column": "n [1/min];Q (m3/h);H (m)\n" + rows(SLOW, "2320;{};{}") + rows(CURVE, "2.900;{};{}"),
    "as measured": "Toerental;Q (m3/h);H (m)\n"
    + rows(SLOW, "2320;{};{}")
    + rows(((2915 - 10 * n, *point) for n, point in enumerate(CURVE)), "{};{};{}"),
    "titles": f"n = 2320 rpm\nQ (m3/h);H (m)\n{rows(SLOW)}n = 2900 rpm\n{rows(CURVE)}",
    "in the header": "Q (m3/h);H at 2900 rpm (m);H at 2320 rpm (m)\n" + SHARED_FLOW,
    "under the header": "Q (m3/h);H (m);\n;2900 rpm;2320 rpm\n" + SHARED_FLOW,
    "above the header": "2900 tpm;;2320 tpm;\nQ (m3/h);H (m);Q (m3/h);H (m)\n"
    + rows(SIDE_BY_SIDE, "{};{};{};{}"),
}


@pytest.mark.parametrize("content", SPEEDS.values(), ids=SPEEDS)
def test_the_case_picks_by_its_speed(tmp_path, content):
    for keys in ({"curve_speed": "2900 rpm"}, {"speed": "2900 rpm"}, {"series": {"speed": "2900"}}):
        assert read(tmp_path, "curve", content, **keys)[0] == CURVE
        assert load_case(tmp_path / "case.yaml").lines[0].route[0].curve_speed * 60 == pytest.approx(
            2900, abs=6
        )
    assert codes(case(tmp_path, "curve", content, curve_speed="1450 rpm")) == ["several-series.speed"]


def test_a_named_series_is_scaled_to_the_running_speed(tmp_path):
    keys = {"series": {"speed": "2320 rpm"}, "speed": "2900 rpm"}
    pump = load_case(case(tmp_path, "curve", SPEEDS["a column"], **keys)).lines[0].route[0]
    assert pump.speed_ratio == pytest.approx(1.25)
    assert codes(case(tmp_path, "curve", SPEEDS["a column"], **keys, curve_speed="2900 rpm")) == [
        "series-speed"
    ]


def test_the_case_picks_by_its_temperature(tmp_path):
    cold = rows(((4.8 + 0.1 * n, *point) for n, point in enumerate(PIT)), "{:.1f};{};{}")
    content = f"T in °C;{HEAD}" + rows(THIN, "25.0;{};{}") + cold
    assert read(tmp_path, "rheogram", content, temperature="5 °C")[0] == PIT
    assert codes(case(tmp_path, "rheogram", content, temperature="15 °C")) == ["several-series.temperature"]
    points, remarks = read(tmp_path, "rheogram", content, temperature="15 °C", series={"temperatuur": "25"})
    assert (points, remarks["other-temperature"]["measured"]) == (THIN, 25)


def test_a_worksheet_is_picked_by_name_or_by_the_case(tmp_path):
    book = workbook(["Q (m3/h)", "H (m)"], *SLOW, title="2320 rpm")
    other = book.create_sheet("2900 rpm")
    for cells in (["Q (m3/h)", "H (m)"], *CURVE):
        other.append(cells)
    points, remarks = read(tmp_path, "curve", book)
    assert (points, remarks["sheet-chosen"]["sheets"]) == (SLOW, ["2900 rpm"])
    assert read(tmp_path, "curve", book, curve_speed="2900 rpm")[0] == CURVE
    assert read(tmp_path, "curve", book, series={"sheet": "2900 RPM"})[0] == CURVE


ONE = {
    "a loop with hysteresis": f"Interval;{HEAD}" + rows(PIT, "1;{};{}") + rows(sweep(2.4)[::-1], "2;{};{}"),
    "an unlabelled loop": HEAD + rows(PIT + sweep(2.4)[::-1]),
    "replicates": f"Sample;{HEAD}" + rows(PIT, "a;{};{}") + rows(sweep(3.05), "b;{};{}"),
    "a sample that warms up": f"Temp [°C];{HEAD}"
    + rows(((20 + 2 * n, *point) for n, point in enumerate(PIT * 2)), "{};{};{}"),
    "the spindle's speed": f"Speed [rpm];{HEAD}" + rows(((x / 2, x, y) for x, y in PIT * 2), "{};{};{}"),
}


@pytest.mark.parametrize("content", ONE.values(), ids=ONE)
def test_one_slurry_is_not_taken_for_several(tmp_path, content):
    assert len(read(tmp_path, "rheogram", content)[0]) == 2 * len(RATES)


def test_rows_in_any_order_are_one_series(tmp_path):
    curve = [(q, 40 - q**2 / 250) for q in range(0, 100, 10)]
    ground = [(x, x % 70 / 10) for x in range(0, 200, 20)]
    for seed in range(40):
        for kind, head, points in (
            ("curve", "Q (m3/h);H (m)\n", curve),
            ("profile", "x (m);z (m)\n", ground),
        ):
            shuffled = random.Random(seed).sample(points, len(points))
            keys = {"length": "180 m"} if kind == "profile" else {}
            assert len(read(tmp_path, kind, head + rows(shuffled), **keys)[0]) == 10


def test_two_curves_sorted_into_one_are_refused(tmp_path):
    mixed = sorted([(5, 39), (35, 36), (65, 28), (95, 15), (20, 25), (50, 19), (80, 9)])
    assert codes(case(tmp_path, "curve", "Q (m3/h);H (m)\n" + rows(mixed))) == ["curve-zigzags"]


@pytest.mark.parametrize(
    ("series", "code"),
    [({"stall": "pit"}, "series-column"), ({"sample": "silo"}, "series-value"), ("pit", "series-form")],
)
def test_a_series_that_is_not_there(tmp_path, series, code):
    assert code in codes(case(tmp_path, "rheogram", SEVERAL["a column of samples"][1], series=series))


def test_series_is_for_a_file():
    assert codes(document(line(centrifugal(*CURVE, series={"speed": 1}), pipe()))) == ["series-without-file"]


def test_a_speed_in_the_title_counts(tmp_path):
    content = "Pump 7\nn = 2.900 omw/min\nQ (m3/h);H (m)\n" + rows(CURVE)
    assert load_case(case(tmp_path, "curve", content, speed="1450 rpm")).lines[0].route[
        0
    ].speed_ratio == pytest.approx(0.5)
    remarks = read(tmp_path, "curve", content, curve_speed="1450 rpm")[1]
    assert remarks["other-speed"]["measured"] * 60 == pytest.approx(2900)


def test_runs_that_are_far_apart_are_no_replicates(tmp_path):
    content = f"Run;{HEAD}" + rows(PIT, "1;{};{}") + rows(sweep(0.6), "2;{};{}")
    assert codes(case(tmp_path, "rheogram", content)) == ["several-series"]


def test_animals_are_never_mixed_but_temperatures_may_take_turns(tmp_path):
    body = ";ds [%];viscositeit [Pa.s]\n{0};5;0,2\n{0};7;0,6\n{1};6;0,3\n{1};8;0,9\n"
    assert codes(case(tmp_path, "slurries", "animal" + body.format("cattle", "pig"))) == ["several-series"]
    assert len(read(tmp_path, "slurries", "Temp [°C]" + body.format(10, 15))[0]) == 4


def in_turn(*sweeps):
    return HEAD + rows(point for points in zip(*sweeps, strict=True) for point in points)


def test_samples_that_were_sorted_into_one_list_are_told_apart(tmp_path):
    content = in_turn(PIT, sweep(9.0))
    assert codes(case(tmp_path, "rheogram", content)) == ["several-series"]
    assert read(tmp_path, "rheogram", content, series={"block": 2})[0] == sweep(9.0)


def test_sweeps_that_were_sorted_into_one_list_are_pooled_and_told(tmp_path):
    points, remarks = read(tmp_path, "rheogram", in_turn(PIT, THIN))
    assert (len(points), remarks["sweeps"]["count"]) == (12, 2)
