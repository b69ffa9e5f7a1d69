"""The program chooses size and class."""

import copy
import math
import random

import pytest

from benchmarks.seeded import case_of, ordinary_design
from reportgen.advice.trials import concerns_size
from reportgen.catalog.pipes import pipes
from reportgen.checks.registry import run_checks
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.pump_specification import specified, with_stand_ins
from reportgen.hydraulics.transient.events import simulate_together
from tests.support import (
    CATTLE,
    LOBE,
    WATER,
    G,
    centrifugal,
    check,
    codes,
    document,
    judge,
    judged,
    line,
    pipe,
    results,
    sampled,
    solve,
)

ANY = {"pump": "any"}
USUAL = {
    "PVC": (110, 125, 160, 200, 250, 315),
    "PE100": (25, 32, 40, 50, 63, 75, 90, 110, 125, 160, 200, 250),
    "supply-hose": (125, 152, 204, 254),
}


def recommended(solved):
    return [str(size.designation) for size in solved.advice.sizes if size.recommended]


def with_main(design, spec):
    design = copy.deepcopy(design)
    laid = [element for element in design["route"] if "pipe" in element]
    main = max(laid, key=lambda element: float(element["length"].removesuffix(" m")))
    main["pipe"] = spec
    return design


def by_trying_all(design, family, cost=None):
    """Return the best of all pipes, each checked in full and ranked as the docs say, or None if all fail."""
    specs = [spec for spec in pipes().values() if spec.family == family and not spec.grade.startswith("SN")]
    specs = [spec for spec in specs if spec.rating >= 10e5]
    lines = (with_stand_ins(case_of(with_main(design, spec.name)).lines[0]) for spec in specs)
    studies = [specified([LiquidStudy(typed, G)])[0] for typed in lines]
    simulate_together(studies)
    is_water = design["fluid"]["type"] == "water"
    usual = USUAL[family] + ((63, 75, 90) if is_water and family == "PVC" else ())
    fastest = 2.5 if family == "supply-hose" else 1.6 if is_water else 1.5
    ranks = {}
    for spec, study in zip(specs, studies, strict=True):
        checks = run_checks(study)
        if not any(outcome.status == "fail" or outcome.reason == "pump-needed" for outcome in checks):
            main = max(study.expected.losses, key=lambda losses: losses.pipe.length)
            worth = (
                cost(spec, study) if cost else (max(main.flow.velocity, fastest), spec.outside, spec.rating)
            )
            ranks[spec.name] = sum(map(concerns_size, checks)), int(spec.size) not in usual, worth
    return min(ranks, key=ranks.get, default=None)


@pytest.mark.slow
@pytest.mark.parametrize("seed", sampled(range(14), 4))
def test_sizing_agrees_with_trying_every_pipe(seed):
    design, draw = ordinary_design(seed), random.Random(seed)
    if "interlocked" not in design:
        design.setdefault("closing_time", "15 s")
    is_hose = any(isinstance(element.get("pipe"), dict) for element in design["route"])
    family = "supply-hose" if is_hose else draw.choice(["PVC", "PE100"])
    if seed % 3 == 0:
        pump = next((element for element in design["route"] if "pump" in element), {})
        design["flow"] = pump.get("flow") or design.get("flow") or "60 m3/h"
        design["route"] = [
            {"pump": element["pump"]} if element is pump else element for element in design["route"]
        ]
    solved = judged(with_main(design, family))
    chosen = max(solved.pipes, key=lambda laid: laid.length).designation
    assert (None if solved.verdict == "fail" else chosen) == by_trying_all(design, family)


@pytest.mark.slow
def test_with_prices_the_lowest_cost_wins():
    def price(spec):
        return round(9000 * spec.outside * spec.wall, 2)

    listed = [
        {"item": spec.name, "price": f"{price(spec)} EUR/m"}
        for spec in pipes().values()
        if spec.family == "PE100" and spec.rating >= 10e5 and int(spec.size) in USUAL["PE100"]
    ]
    design = line(LOBE, pipe("600 m", "PE100"), volume="200000 m3/year", interlocked=True, brief=True)

    def chosen(years):
        solved = results(design, prices=listed, energy_price="0.30 EUR/kWh", years=years)
        return solved.lines[0].pipes[0].designation

    def over(years):
        def cost(spec, study):
            return 600 * price(spec) + years * 0.30 * study.expected.required_pressure / 0.6 * 200000 / 3.6e6

        return by_trying_all(design, "PE100", cost)

    assert (chosen(1), chosen(25)) == (over(1), over(25))
    assert pipes()[chosen(1)].outside < pipes()[chosen(25)].outside


@pytest.mark.slow
@pytest.mark.parametrize("pumps", [[LOBE], [ANY], []], ids=["known", "open", "none"])
def test_a_typed_size_is_kept_if_it_passes_and_else_the_choice_is_recommended(pumps):
    def advised(spec):
        return results(line(*pumps, pipe("300 m", spec, rise="5 m"), fluid=CATTLE, flow="60 m3/h")).lines[0]

    (chosen,) = (laid.designation for laid in advised("PVC").pipes)
    for typed in ("PVC 63 PN16", "PVC 315 PN10"):
        assert recommended(advised(typed)) == [chosen]
    for typed in ("PVC 140 PN16", "PVC 160 PN16"):
        assert recommended(advised(typed)) == [typed]


def test_a_size_without_a_class_keeps_its_size():
    # PN10 is tried first, and bursts against a blockage if the relief valve opens at 11 bar.
    usual, heavy = (
        solve(LOBE | {"max_pressure": relief}, pipe(spec="PVC 160"), interlocked=True)
        for relief in ("8 bar", "11 bar")
    )
    assert (usual.pipes[0].designation, usual.verdict) == ("PVC 160 PN10", "pass")
    assert (heavy.pipes[0].designation, heavy.verdict) == ("PVC 160 PN12.5", "pass")
    assert "PVC 160 PN10 falls short on: Blocked line" in heavy.choices[0]


def test_the_suction_side_is_sized_too_and_is_no_smaller():
    route = pipe("40 m", "PE100", rise="5.5 m"), LOBE, pipe("50 m", "PE100")
    solved = judge(*route, fluid=CATTLE, interlocked=True)
    suction, discharge = (pipes()[laid.designation] for laid in solved.pipes)
    assert suction.outside > discharge.outside and check(solved, "cavitation").status == "pass"
    flooded = judge(pipe("2 m", "PE100"), *route[1:], fluid=CATTLE, interlocked=True)
    assert pipes()[flooded.pipes[0].designation].outside == pipes()[flooded.pipes[1].designation].outside


def test_a_line_that_can_do_without_a_pump_gets_none():
    solved = results(line(pipe("200 m", "PVC", rise="-3 m"), flow="40 m3/h", closing_time="30 s")).lines[0]
    assert (solved.pumps, solved.advice.pump, solved.verdict) == ((), None, "pass")
    assert [part.type for part in solved.parts] == ["pipe"] and not any(
        "Pump" in choice for choice in solved.choices
    )


def test_a_gas_line_is_sized_by_its_pressure():
    gas = {"type": "gas", "gas": "biogas"}
    ends = {"fluid": gas, "flow": "120 Nm3/h", "inlet_pressure": "80 mbar", "outlet_pressure": "60 mbar"}
    chosen = pipes()[solve(pipe("300 m", "PE100"), **ends).pipes[0].designation]
    below = max(
        (spec for spec in pipes().values() if spec.family == "PE100" and spec.outside < chosen.outside),
        key=lambda spec: spec.bore,
    )
    supplies = [check(solve(pipe("300 m", spec.name), **ends), "supply-pressure") for spec in (chosen, below)]
    assert [supply.status for supply in supplies] == ["pass", "fail"]


def test_a_pump_curve_without_a_flow_is_not_throttled_to_a_trickle():
    solved = solve(centrifugal((0, 30), (60, 25), (120, 10)), pipe("300 m", "PE100", rise="3 m"))
    assert solved.flow * 3600 >= 0.7 * 60


def test_when_nothing_works_the_dossier_says_what_stops_it_and_what_helps():
    # 170 m of water is more than PN16 holds.
    solved = judge(ANY, pipe("900 m", "PVC", rise="170 m"), flow="30 m3/h", fluid=WATER)
    assert solved.verdict == "fail" and check(solved, "pressure-rating").status == "fail"
    assert all(
        words in solved.choices[0]
        for words in ("PVC passes in no size or class", "Working pressure", "second pump")
    )
    halves = [ANY, pipe("450 m", "PVC", rise="85 m")] * 2
    assert judge(*halves, flow="30 m3/h", interlocked=True).verdict != "fail"


def test_an_open_pipe_is_not_refused_for_a_fitting_that_only_some_sizes_take():
    solved = solve(
        LOBE, pipe(spec="PVC", fittings=[{"type": "diffuser", "bore": "150 mm"}]), interlocked=True
    )
    assert math.isfinite(solved.required_pressure) and solved.pipes[0].bore < 0.15


@pytest.mark.parametrize(
    ("design", "code"),
    [
        (line(pipe(spec="PVC", rise="-2 m")), "size-needs-flow"),
        (line(pipe(spec="PVC"), velocity="1 m/s"), "size-needs-flow"),
        (line(pipe(spec="PE100"), fluid={"type": "gas", "gas": "air"}, flow="9 m3/h"), "size-needs-pressure"),
        (line(ANY, pipe()), "pump-needs-flow"),
        (line(LOBE, pipe(spec="PVC", price="12 EUR/m")), "price-without-size"),
        (line(LOBE, pipe(spec="PVC 123")), "unknown-size"),
        (
            line(LOBE, pipe(spec="PVC"), measurements=[{"flow": "9 m3/h", "pressure": "1 bar"}]),
            "gauged-without-size",
        ),
    ],
)
def test_what_cannot_be_sized_is_refused(design, code):
    assert codes(document(design)) == [code]


def test_no_pipe_is_chosen_for_slurry_that_fibre_would_plug():
    solved = solve(ANY, pipe("30 m", "PE100"), flow="4 m3/h", fluid=CATTLE)
    assert solved.pipes[0].bore >= 0.05


@pytest.mark.slow
def test_a_suction_pipe_that_fails_does_not_hide_the_recommendation():
    def advised(spec):
        route = pipe("8 m", spec, rise="3 m"), ANY, pipe("300 m", spec)
        return results(line(*route, flow="60 m3/h", fluid=CATTLE)).lines[0]

    chosen = advised("PVC").pipes[1].designation
    for typed in ("PVC 63 PN6", "PVC 315 PN16"):
        assert recommended(advised(typed)) == [chosen]


def test_a_mere_calculation_gets_the_same_pipe():
    checked, bare = (solve(LOBE, pipe("300 m", "PVC"), checks=checks) for checks in (True, False))
    assert bare.pipes[0].designation == checked.pipes[0].designation and bare.checks == ()
