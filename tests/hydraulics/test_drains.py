import pytest
from scipy.integrate import quad

import reportgen
from reportgen.physics import drains
from tests.support import check, codes, document, refusal, results, shipped

DRAIN = {"name": "Drain", "bore": "5 cm", "length": "200 m"}
DESIGN = DRAIN | {"spacing": "15 m", "fall": "4 cm", "material": "plastic"}
LAWS = [
    (70, drains.MANNING_FACTOR, lambda q: (q / (14.65e-4 * 70 * 5 ** (8 / 3))) ** 2),
    (0.19, drains.VISSER_FACTOR, lambda q: (q / (0.19 * 5**2.672)) ** (1 / 0.55)),
    (0.2, drains.PLASTIC_FACTOR, lambda q: (q / (0.2 * 5**2.70)) ** (1 / 0.57)),
]


def solve(drain):
    return results(drains=[drain]).drains[0]


def reading(distance, head):
    return {"distance": f"{distance} m", "head": f"{head} cm", "discharge": "0.3 l/s"}


def test_wesselings_examples():
    assert [drain.manning_factor for drain in shipped("wesseling").drains] == pytest.approx(
        [70.5, 99.5, 50.2], abs=0.05
    )


@pytest.mark.parametrize(("factor", "inverse", "slope"), LAWS)
@pytest.mark.parametrize("distance", [10, 120, 200])
def test_closed_forms_agree_with_integration(factor, inverse, slope, distance):
    integrated, _ = quad(lambda x: slope(0.3 * (1 - x / 200)), 0, distance)
    drain = {"q": 3e-4, "d": 0.05, "L": 200, "x": distance}
    if inverse is drains.MANNING_FACTOR:
        assert drains.MANNING_HEAD(**drain, K_M=factor) == pytest.approx(integrated)
    assert inverse(**drain, h=integrated) == pytest.approx(factor)


def test_several_readings_are_fitted_and_compared_with_new():
    solved = solve(DRAIN | {"readings": [reading(100, 9.2 * 4), reading(100, 9.2)]})
    assert solved.manning_factor == pytest.approx(70.54 / 2**0.5, rel=1e-3)
    assert solved.capacity_lost == pytest.approx(1 - solved.manning_factor / 74)
    assert check(solved, "drain-resistance").status == "warn"


def test_the_design_limits_each_use_up_the_fall():
    solved = solve(DESIGN)
    assert solved.discharge == pytest.approx(0.81e-3 * 0.3, rel=1e-3)
    by_area = DRAIN | {"area": f"{solved.largest_area:.4f} m2", "fall": "4 cm", "material": "plastic"}
    for limit in (
        DESIGN | {"bore": f"{solved.required_bore:.9f} m"},
        DESIGN | {"length": f"{solved.longest_drain:.6f} m"},
        by_area,
    ):
        assert solve(limit).head == pytest.approx(0.04)


def test_on_a_slope_the_longest_drain_uses_up_its_own_fall():
    sloping = DESIGN | {"fall": "1 cm/100 m"}
    longest = solve(sloping).longest_drain
    assert solve(sloping | {"length": f"{longest:.6f} m"}).head == pytest.approx(1e-4 * longest)


def test_the_remedies_clear_the_capacity_check():
    narrow = DESIGN | {"bore": "4 cm"}
    checked = check(solve(narrow), "drain-capacity")
    assert (checked.status, len(checked.remedies)) == ("fail", 2)
    for remedy in checked.remedies:
        ((key, value),) = remedy.changes[0].message.values.items()
        assert check(solve(narrow | {key: f"{value} m"}), "drain-capacity").status == "pass"


def test_impossible_readings_are_named():
    assert codes(document(drains=[DRAIN])) == ["drain-data"]
    for row, field in ((reading(250, 9), "distance"), (reading(100, 0), "head")):
        (fault,) = refusal(document(drains=[DRAIN | {"readings": [reading(50, 5), row]}])).faults
        assert (fault.field, fault.value) == (f"drains[0].readings[1].{field}", row[field])


def test_nothing_of_slurry_appears():
    page = reportgen.render_html(results(drains=[DESIGN | {"readings": [reading(100, 9)]}])).lower()
    assert not any(word in page for word in ("slurry", "rheogram", "manure"))


def test_a_blockage_between_two_readings_is_not_averaged_away():
    solved = solve(DRAIN | {"readings": [reading(50, 1.5), reading(150, 45)]})
    assert solved.capacity_lost < 0.1
    assert (solved.verdict, check(solved, "drain-resistance").finding.message.values["distance"]) == (
        "warn",
        150,
    )
