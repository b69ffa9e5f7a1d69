"""Other sizes, the reach of the pumps, and dilution."""

import pytest

from tests.support import (
    CATTLE,
    KNOWN_CATTLE,
    LOBE,
    MOUNTAIN,
    centrifugal,
    check,
    judge,
    line,
    pipe,
    results,
)


def advised(*route, **keys):
    return results(line(*route, **keys)).lines[0]


@pytest.mark.slow
def test_the_longest_line_and_thickest_slurry_are_just_within_the_pump():
    def duty(length, dry_matter):
        solved = judge(
            LOBE,
            pipe(f"{length:.2f} m", rise="5 m"),
            fluid=CATTLE | {"dry_matter": f"{dry_matter * 100:.1f} %"},
        )
        return check(solved, "pump-duty").status

    reach = advised(LOBE, pipe("420 m", rise="5 m"), fluid=CATTLE).advice.reach
    assert (duty(reach.longest_line - 1, 0.07), duty(reach.longest_line + 1, 0.07)) == ("pass", "fail")
    assert (duty(420, reach.highest_dry_matter), duty(420, reach.highest_dry_matter + 0.001)) == (
        "pass",
        "fail",
    )


@pytest.mark.slow
def test_the_recommended_size_passes_where_the_chosen_one_does_not():
    def design(spec):
        return advised(LOBE, pipe("500 m", spec), fluid=KNOWN_CATTLE, closing_time="30 s")

    narrow = design("PVC 90 PN10")
    assert narrow.verdict == "fail"
    (best,) = (size for size in narrow.advice.sizes if size.recommended)
    assert design(str(best.designation)).verdict == "pass"


def test_dilution_keeps_the_dry_matter():
    row = advised(LOBE, pipe(), fluid=CATTLE).advice.dilutions[2]
    assert 1020 * 0.07 / (1020 + 1000 * row.added_water) == pytest.approx(0.05)
    thinner = advised(LOBE, pipe(), fluid=CATTLE | {"dry_matter": "5 %"})
    assert row.energy_per_dry_matter == pytest.approx(thinner.required_pressure / 0.6 / (1020 * 0.05))


@pytest.mark.parametrize(
    "route",
    [
        (centrifugal((0, 18), (50, 17), (100, 8)), pipe(profile=MOUNTAIN)),
        (LOBE, pipe("900 m"), LOBE | {"max_pressure": "1 bar"}, pipe(rise="20 m", spec="PVC 160 PN10")),
    ],
)
def test_no_reach_is_promised_for_a_pump_that_is_stuck(route):
    solved = advised(*route, flow="60 m3/h")
    assert check(solved, "pump-duty").status == "fail"
    assert solved.advice.reach is None


@pytest.mark.parametrize(("outlet", "longest"), [("4.2 bar", 0), ("3.5 bar", None)])
def test_the_main_pipe_is_not_shortened_by_more_than_its_length(outlet, longest):
    # The wide pipe alone loses about 1 bar, and the relief valve opens at 4.
    pump = LOBE | {"flow": "30 m3/h", "max_pressure": "4 bar"}
    solved = advised(pump, pipe("900 m", "PVC 110 PN10"), pipe(spec="PVC 63 PN10"), outlet_pressure=outlet)
    assert (solved.advice.reach and solved.advice.reach.longest_line) == longest


def test_a_doubt_about_the_line_holds_for_every_size():
    gauge = [{"flow": "60 m3/h", "pressure": "4.8 bar"}]
    solved = advised(LOBE, pipe("420 m"), fluid=KNOWN_CATTLE, interlocked=True, measurements=gauge)
    assert {check.status for check in solved.checks} == {"pass"} and solved.verdict == "warn"
    assert [size.verdict for size in solved.advice.sizes if not size.flagged] == ["warn"] * 4


def test_a_brief_line_has_checks_and_parts_but_no_advice():
    solved = results(line(LOBE, pipe(), brief=True))
    assert solved.lines[0].checks and solved.parts and solved.lines[0].advice is None
