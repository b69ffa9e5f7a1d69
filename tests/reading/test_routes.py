"""Profiles from surveys and from GPX tracks."""

import io
import math
import random
import zipfile

import pytest

from reportgen import calculate, load_case
from tests.reading.tables import case, read, rows
from tests.support import codes, document, line, refusal

# An L that runs west and then south, and climbs 12 m.
SURVEY = [(182400, 431000, 2), (182100, 431000, 5), (182100, 430900, 14)]
# A degree of latitude and of longitude at 52° N on WGS 84, from the usual series in cos φ.
NORTH, EAST = 111267.4, 68678.0


@pytest.mark.parametrize(
    "content",
    [
        "X [m];Y [m];Z [m]\n" + rows(SURVEY, "{};{};{}"),
        "Nr,Northing,Easting,Elevation\n" + rows(SURVEY, "7,{1}.000,{0}.000,{2}.0"),
        "E (km);N (km);H (cm)\n" + rows(((x / 1e3, y / 1e3, 100 * z) for x, y, z in SURVEY), "{};{};{}"),
        "x y z\n" + rows(SURVEY, "{} {} {}"),
    ],
)
def test_coordinates_become_distances_in_the_order_given(tmp_path, content):
    points, remarks = read(tmp_path, "profile", content, length="400 m")
    assert (points, remarks["coordinates"]["length"]) == ([(0, 2), (300, 5), (400, 14)], pytest.approx(400))


def test_a_route_that_doubles_back_and_ends_in_a_riser(tmp_path):
    content = "X;Y;Z\n0;0;0\n100;0;0\n100;30;0\n60;30;0\n60;30;6\n"
    (pipe,) = load_case(case(tmp_path, "profile", content)).lines[0].route
    assert (pipe.length, pipe.heights[-1][1]) == (176, 6)


def test_a_survey_must_fit_the_length_that_is_given(tmp_path):
    assert codes(case(tmp_path, "profile", "X;Y;Z\n" + rows(SURVEY, "{};{};{}"), length="300 m")) == [
        "profile-span"
    ]


def test_without_a_profile_the_length_is_needed():
    assert codes(document(line({"pipe": "PVC 125 PN10"}, flow="1 l/s"))) == ["missing-value"]


def degrees(east, north):
    return f"{52 + north / NORTH:.8f}", f"{5 + east / EAST:.8f}"


def points(tag, places):
    return "".join(
        '<{0} lat="{1}" lon="{2}">{3}</{0}>\n'.format(
            tag, *degrees(x, y), "" if z is None else f"<ele>{z}</ele>"
        )
        for x, y, z in places
    )


def track(places, name="Route"):
    return f"<trk><name>{name}</name><trkseg>{points('trkpt', places)}</trkseg></trk>"


def gpx(*parts):
    return f'<?xml version="1.0"?>\n<gpx xmlns="http://www.topografix.com/GPX/1/1">\n{"".join(parts)}</gpx>'


PLACES = [(0, 0, 2), (-300, 0, 5), (-300, -100, 14)]


@pytest.mark.parametrize(
    "content",
    [
        gpx(points("wpt", [(9, 9, 99), (70, 9, 99)]), track([], "Empty"), track(PLACES)),
        gpx(f"<rte>{points('rtept', PLACES)}</rte>"),
        gpx(track(PLACES)).replace("</trkpt>\n", "</trkpt></trkseg><trkseg>", 1).encode("utf-16"),
        gpx(track([PLACES[0], (1, 1, 2), (-150, 0, None), *PLACES[1:]])),
        "lat;lon;alt (m)\n" + rows(((*degrees(x, y), z) for x, y, z in PLACES), "{};{};{}"),
        "Y,X,Z\n" + rows(((*degrees(x, y), z) for x, y, z in PLACES), "{},{},{}"),
    ],
)
def test_a_track_gives_the_profile_and_the_length(tmp_path, content):
    profile, remarks = read(tmp_path, "profile", content)
    assert [value for point in profile for value in point] == pytest.approx([0, 2, 300, 5, 400, 14], abs=0.05)
    assert "satellite" in remarks
    (result,) = calculate(load_case(tmp_path / "case.yaml")).lines
    assert result.pipes[0].length == pytest.approx(math.hypot(300, 3) + math.hypot(100, 9), abs=0.05)
    assert result.static_pressure == pytest.approx(998.2 * 9.80665 * 12, rel=1e-4)


def test_a_dense_track_loses_its_ripple_and_keeps_its_dike(tmp_path):
    noise = random.Random(1)
    walked = [
        (6 * n, 0, round(1 + noise.uniform(-0.6, 0.6) + max(5 - abs(n - 50), 0), 2)) for n in range(101)
    ]
    profile, remarks = read(tmp_path, "profile", gpx(track(walked)), length="560 m")
    heights = [z for _, z in profile]
    assert remarks["ripple"]["count"] == len(profile) < 10
    assert (heights[0], max(heights), heights[-1]) == (walked[0][2], walked[50][2], walked[-1][2])


def test_one_of_several_tracks_is_picked_by_name(tmp_path):
    content = gpx(track([(0, 0, 1), (50, 0, 1)], "North"), track(PLACES, "South"))
    assert codes(case(tmp_path, "profile", content)) == ["several-series"]
    assert len(read(tmp_path, "profile", content, series={"track": "south"})[0]) == 3


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (gpx(track([(0, 0, None), (90, 0, None)])), "no-heights"),
        (gpx(track([(0, 0, "0.0"), (90, 0, 0)])), "no-heights"),
        (gpx(track([*PLACES, (-300, -400, None)])), "profile-span"),
        (gpx(track(PLACES))[:-20], "bad-gpx"),
        (gpx(track(PLACES[:1])), "bad-gpx"),
        ('<!DOCTYPE gpx [<!ENTITY a "b">]>' + gpx(track(PLACES)).partition("\n")[2], "bad-gpx"),
        (gpx(track(PLACES)).replace('lat="52.0', 'lat="152.0', 1), "impossible"),
    ],
)
def test_tracks_that_give_no_profile(tmp_path, content, code):
    assert codes(case(tmp_path, "profile", content)) == [code]


LEVELS = "distance [m];elevation [m]\n"


def test_notes_and_stations_between_the_points(tmp_path):
    content = LEVELS + "0+000;1\n0+100;2\nsloot;zie tekening\n0+200;3\n0+300;-999\n0+400;9\n"
    assert read(tmp_path, "profile", content)[0] == [(0, 1), (100, 2), (200, 3), (400, 9)]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        (LEVELS + ";1\n100;2\n200;3\n400;4\n", "missing-value"),
        (LEVELS + "0;1\n40;2\n55;2\n30;3\n75;4\n", "unsorted-profile"),
        (LEVELS + "0;1\n100;2\n200;3\n400;\n", "profile-span"),
        (LEVELS + "0;1\n100;2\n200;3\n1e999;\n400;\n", "profile-span"),
        ("Northing [ft];Easting [ft];Elevation\n0;0;1\n90;0;2\n", "no-unit-in-header"),
    ],
)
def test_no_length_is_taken_from_a_doubtful_profile(tmp_path, content, code):
    assert codes(case(tmp_path, "profile", content)) == [code]


def test_a_profile_that_counts_down_is_told(tmp_path):
    assert "sorted" in read(tmp_path, "profile", LEVELS + "200;9\n100;5\n0;1\n")[1]


@pytest.mark.parametrize("legs", [(0, 100, 300), ("", 100, 300), (100, 300, "")])
def test_lengths_of_legs_are_no_distances_from_the_start(tmp_path, legs):
    content = "X;Y;Z [m];Afstand [m]\n0;0;1;{}\n60;80;2;{}\n360;80;5;{}\n".format(*legs)
    points, remarks = read(tmp_path, "profile", content)
    assert (points, remarks["column-ignored"]["column"]) == ([(0, 1), (100, 2), (400, 5)], "Afstand [m]")


def test_a_gap_does_not_hide_that_they_are_legs(tmp_path):
    content = "X;Y;Z [m];Afstand [m]\n0;0;1;0\n-;0;1;10\n30;0;2;20\n70;0;3;40\n150;0;5;80\n"
    assert read(tmp_path, "profile", content)[0] == [(0, 1), (30, 2), (70, 3), (150, 5)]


def test_an_empty_column_of_distances_leaves_the_coordinates(tmp_path):
    content = "X;Y;Z [m];Afstand [m]\n" + rows(SURVEY, "{};{};{};")
    assert read(tmp_path, "profile", content)[0] == [(0, 2), (300, 5), (400, 14)]


def test_lengths_of_legs_beside_degrees(tmp_path):
    places = [(*degrees(0, north), leg) for north, leg in ((0, 0), (100, 100), (400, 300))]
    points, _ = read(tmp_path, "profile", "lat;lon;distance (m);ele (m)\n" + rows(places, "{};{};{};1"))
    assert points[-1][0] == pytest.approx(400, abs=0.1)


def test_a_distance_along_the_bends_goes_before_the_coordinates(tmp_path):
    content = "X;Y;Z [m];Afstand [m]\n0;0;1;0\n60;80;2;120\n360;80;5;450\n"
    assert read(tmp_path, "profile", content)[0] == [(0, 1), (120, 2), (450, 5)]


@pytest.mark.parametrize(("heights", "rise"), [((0, 2, 2, 8), 8), ((8, 2, 2, 0), -8)])
def test_two_heights_at_one_distance_are_a_riser(tmp_path, heights, rise):
    content = "afstand [m];hoogte [m]\n" + rows(zip((0, 0, 300, 300), heights, strict=True))
    (pipe,) = load_case(case(tmp_path, "profile", content)).lines[0].route
    assert (pipe.length, pipe.heights[-1][1]) == (308, rise)
    assert read(tmp_path, "profile", content)[1]["risers"]["rows"] == ["3", "5"]


def test_two_heights_at_every_distance_are_refused(tmp_path):
    content = "afstand [m];hoogte [m]\n" + "".join(f"{x};2\n{x};1\n" for x in (0, 100, 200))
    assert set(codes(case(tmp_path, "profile", content))) == {"repeated-row"}


@pytest.mark.parametrize("height", [4, 1.5, -1])
def test_a_crest_or_dip_between_close_points_stays(tmp_path, height):
    places = [(0, 0, 1), (0, 100, 1), (0, 102, 1.1), (0, 104, height), (0, 108, 1), (0, 200, 1)]
    profile, _ = read(tmp_path, "profile", gpx(track(places)))
    expected = [0, 1, 100, 1, 104, height, 108, 1, 200, 1]
    assert [value for point in profile for value in point] == pytest.approx(expected, abs=0.05)


def test_drift_adds_no_distance_while_its_highest_point_stays(tmp_path):
    drift = [(3, 0, 1.1), (-3, 0, 2), (2, 2, 1.5), (-2, -2, 1.1)]
    profile, _ = read(tmp_path, "profile", gpx(track([(0, 0, 1), *drift, (0, 100, 1)])))
    assert [value for point in profile for value in point] == pytest.approx([0, 1, 3, 2, 100, 1], abs=0.05)


@pytest.mark.parametrize(("gap", "is_told"), [(2000, True), (8, False)])
def test_a_gap_between_segments_is_told(tmp_path, gap, is_told):
    segments = ([(0, 0, 1), (200, 0, 2)], [(200 + gap, 0, 2), (400 + gap, 0, 1)])
    content = gpx("<trk>", *(f"<trkseg>{points('trkpt', places)}</trkseg>" for places in segments), "</trk>")
    remarks = read(tmp_path, "profile", content)[1]
    assert ("track-gaps" in remarks) == is_told
    if is_told:
        told = remarks["track-gaps"]
        assert (told["first"], told["length"]) == pytest.approx((200, gap), abs=0.5)


def test_each_track_is_judged_by_its_own_heights(tmp_path):
    coast, hills = [(0, 0, 0), (0, 90, 1), (0, 200, 0)], [(0, 100 * n, 80) for n in range(9)]
    content = gpx(track([(0, 0, 0), (90, 0, 0)], "Flat"), track(coast, "Coast"), track(hills, "Hills"))
    assert codes(case(tmp_path, "profile", content, series={"track": "Flat"})) == ["no-heights"]
    assert [height for _, height in read(tmp_path, "profile", content, series={"track": "Coast"})[0]] == [
        0,
        1,
        0,
    ]


@pytest.mark.parametrize(
    ("content", "code"),
    [
        ("X,Y,Z\n52.0,5.4000000,1\n52.0,5.4072804,2\n", "x-y-in-degrees"),
        ("X,Y,Z\n601125.25,6800125.45,1\n601125.25,6800938.01,2\n", "x-y-on-ground"),
        ("lat,lon,ele\n52.0,5.400,0\n52.0,5.407,0\n", "heights-all-zero"),
        (gpx(track([(0, 0, 19), (0, 100, 20), (0, 200, 0), (0, 300, 0)])), "sudden-zeros"),
    ],
)
def test_what_coordinates_leave_open_is_told(tmp_path, content, code):
    assert set(read(tmp_path, "profile", content)[1]) & {"x-y-in-degrees", "x-y-on-ground", code} == {code}


def kmz():
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        archive.writestr("doc.kml", "<kml/>")
    return content.getvalue()


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ('<?xml version="1.0"?>\n<!-- from a gpx file -->\n<kml xmlns="x"><Placemark/></kml>', "KML"),
        (kmz(), "KMZ"),
        ('{"type": "FeatureCollection", "features": []}', "GeoJSON"),
        ('{\n "type": "LineString",\n "coordinates": [[6, 52, 1], [6, 52.1, 2]]\n}', "GeoJSON"),
    ],
    ids=["kml", "kmz", "features", "geometry"],
)
def test_a_map_file_is_called_by_its_name(tmp_path, content, name):
    (fault,) = refusal(case(tmp_path, "profile", content)).faults
    assert (fault.problem.code, fault.problem.values) == ("input.map-format", {"format": name})


@pytest.mark.parametrize(("body", "code"), [("", "no-rows"), ("0;1\n", "too-few-rows")])
def test_a_table_without_enough_rows_is_blamed_itself(tmp_path, body, code):
    (fault,) = refusal(case(tmp_path, "profile", LEVELS + body)).faults
    assert (fault.problem.code, fault.file, fault.line) == (f"input.{code}", str(tmp_path / "table.csv"), 1)
