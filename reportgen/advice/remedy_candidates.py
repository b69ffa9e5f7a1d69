"""Changes of pipe, flow, pressure and slurry that a remedy can be made of."""

import math
from collections.abc import Iterator

from reportgen.advice.change import ESCALATION, Change, rounded
from reportgen.advice.parts import Spec
from reportgen.advice.trial_lines import (
    other_sizes,
    resisting_run,
    size_of,
    with_elements,
    with_flow,
    with_pipe,
)
from reportgen.case.labels import designation
from reportgen.catalog.pipes import CataloguePipe, classes_of
from reportgen.checks.check import Check
from reportgen.checks.rules import SIMULATED, AnyStudy
from reportgen.checks.velocity import LEAST_SLURRY_BORE
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.messages import Message

_MOST_SIZES = 6
# A slope is raised by this factor at a time, up to this.
_STEEPER, _STEEPEST = 1.1, 0.1
# Our own choices of what can be done on a farm: a flow, a supply's pressure or a bore changes by at most this
# factor, a pipe's end goes at most this many metres deeper, and a valve holds back at most this many Pa.
MOST_CHANGE, _DEEPEST, _MOST_HELD_BACK = 2.0, 3.0, 3e5
# A rating that only just holds the peak may still warn; this many times as much is tried next.
_SECOND_TRY = 1.25


def other_pipes(study: AnyStudy, run: Run, specs: list[Spec], is_local: bool = True) -> Iterator[Change]:
    """The usual sizes are tried first."""
    specs = sorted(specs, key=lambda spec: isinstance(spec, CataloguePipe) and not spec.is_usual())
    for spec in specs[:_MOST_SIZES]:
        code = "remedy.suction-pipe" if run.is_suction else "remedy.pipe"
        line = with_pipe(study.layout, run, spec)
        names = {"old": designation(run.pipe.pipe), "new": designation(spec)}
        if study.line.velocity and not line.velocity:
            yield Change(Message(f"{code}-at-flow", flow=study.layout.target, **names), line, is_local)
        else:
            yield Change(Message(code, **names), line, is_local)


def narrower_pipe(study: AnyStudy, check: Check) -> Iterator[Change]:
    """At a set flow, from the first size that is fast enough."""
    if isinstance(run := check.stage, Run) and check.value:
        aim = (check.aim if run in study.layout.mains else check.limit) or check.value
        is_set = study.layout.fixed_flow or (
            isinstance(study.layout, NetworkLayout) and study.layout.displacers
        )
        widest = run.section.diameter * math.sqrt(check.value / aim) if is_set else math.inf
        least = LEAST_SLURRY_BORE if study.line.fluid.IS_SLURRY else 0.0
        sizes = [it for it in other_sizes(run.pipe.pipe)[0] if (it.bore or 0) >= least]
        yield from other_pipes(study, run, [it for it in sizes if (it.bore or 0) <= 1.05 * widest])


def wider_sizes(run: Run) -> list[Spec]:
    return [
        spec
        for spec in other_sizes(run.pipe.pipe)[1]
        if size_of(spec) <= MOST_CHANGE * size_of(run.pipe.pipe)
    ]


def wider_pipe(study: AnyStudy, check: Check) -> Iterator[Change]:
    """For the pipe that is too narrow in itself, or else for the one that resists most."""
    if check.id in ("max-velocity", "least-bore"):
        if isinstance(run := check.stage, Run):
            yield from other_pipes(study, run, other_sizes(run.pipe.pipe)[1])
    else:
        run = resisting_run(study, check.id == "cavitation")
        yield from other_pipes(study, run, wider_sizes(run), is_local=False)


def stronger_pipe(study: AnyStudy, check: Check) -> Iterator[Change]:
    run = check.stage
    if not isinstance(run, Run) or not check.value or not check.limit:
        return
    spec, is_vacuum = run.pipe.pipe, check.value < 0
    if isinstance(spec, CataloguePipe):
        yield from other_pipes(
            study, run, [other for other in classes_of(spec) if other.rating > spec.rating]
        )
    elif spec.rating and not is_vacuum:
        key = "surge_rating" if spec.surge_rating and check.id in SIMULATED else "rating"
        for aim in dict.fromkeys((check.aim or check.limit, check.limit / _SECOND_TRY)):
            rating = rounded(getattr(spec, key) * check.value / aim, "bar", up=True)
            update = {"surge_rating": spec.surge_rating and max(spec.surge_rating, rating), key: rating}
            line = with_pipe(study.layout, run, spec.model_copy(update=update))
            advice = Message(f"remedy.{key.replace('_', '-')}", old=designation(spec), rating=rating)
            yield Change(advice, line, is_local=True)


def other_flow(study: AnyStudy, check: Check) -> Iterator[Change]:
    """More for a line that settles or falls short, else less."""
    layout, line = study.layout, study.line
    up = check.id in ("min-velocity", "air-pockets") or check.outcome in (
        "too-little",
        "below-curve",
        "brakes",
    )
    if not layout.fixed_flow:
        return
    by_ratio = check.unit in ("m/s", "m3/s") and check.limit and check.value
    first = (check.aim or check.limit or 1) / (check.value or 1) if by_ratio else 0.95
    if layout.is_at_limit or line.tapped_flow:
        return
    if pump := line.pump_with_flow:
        by_speed = pump.displacement and len(layout.stations) == 1
        present, unit = (pump.speed or 0, "rpm") if by_speed else (pump.delivery, "m3/h")
    else:
        present, unit = (line.flow, line.flow.unit.name) if line.flow else (line.velocity or 0, "m/s")
    for step in ESCALATION:
        value = rounded(present * first * (step if up else 1 / step), unit, up)
        code = {"rpm": "remedy.speed", "m/s": "remedy.velocity"}.get(unit, "remedy.flow")
        if not 1 / MOST_CHANGE <= value / present <= MOST_CHANGE:
            # No pump can be set to that, but for a line that settles a larger one can be bought.
            if not (check.id == "min-velocity" and layout.stations and code == "remedy.flow"):
                return
            code = "remedy.larger-pump"
        changed = with_flow(line, value / present)
        if pump:
            # Another setting of the pump does not change what is asked of it.
            changed = changed.model_copy(update={"flow": line.flow, "velocity": line.velocity})
        yield Change(Message(code, value=Message("name.amount", value=value, unit=unit)), changed)


def back_pressure(study: LiquidStudy, check: Check) -> Iterator[Change]:
    if check.id == "high-point":
        lacking = -(check.value or 0) + (check.scenario.slack_loss if check.scenario else 0.0)
    elif not study.layout.stations:
        return
    else:
        lacking = max(
            it.surplus() if it.duty == "beyond-curve" else -min(p.pressure for p in it.pumps)
            for it in study.scenarios
        )
    for step in ESCALATION if lacking > 0 and study.line.outlet_pressure >= 0 else ():
        pressure = rounded(max(study.line.outlet_pressure + step * lacking, 1e4), "bar", up=True)
        if pressure > study.line.outlet_pressure + _MOST_HELD_BACK:
            return
        yield Change(
            Message("remedy.back-pressure", pressure=pressure),
            study.line.model_copy(update={"outlet_pressure": pressure}),
        )


def more_supply(study: AnyStudy, check: Check) -> Iterator[Change]:
    """A higher pressure at the inlet. A gas can get a blower, but an open pit takes no pressure."""
    if check.id == "pump-duty" and study.layout.stations:
        return
    lacking = abs((check.value or 0) - (check.aim or check.limit or 0))
    if check.id == "cavitation" and check.scenario:
        lacking = (lacking + 0.1) * check.scenario.weight
    unit = "mbar" if check.id == "supply-pressure" else "bar"
    for step in ESCALATION:
        pressure = rounded(max(study.line.inlet_pressure + step * lacking, 1.0), unit, up=True)
        if isinstance(study, LiquidStudy) and pressure > MOST_CHANGE * study.line.inlet_pressure:
            return
        advice = Message("remedy.inlet-pressure", value=Message("name.amount", value=pressure, unit=unit))
        yield Change(advice, study.line.model_copy(update={"inlet_pressure": pressure}))


def more_fall(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """For the pipes that are laid to a slope."""
    sloping = {run.position: run.pipe for run in study.layout.runs if (run.pipe.slope or 0) > 0}
    is_slow = check.id == "min-velocity" and (study.layout.runs_by_itself or study.line.is_sewer)
    if not sloping or study.layout.stations or not (is_slow or check.id == "pump-duty"):
        return
    slope = min(pipe.slope or 0.0 for pipe in sloping.values())
    while (slope := rounded(_STEEPER * slope, "mm/m", up=True)) <= _STEEPEST:
        slopes = {at: max(slope, pipe.slope or 0.0) for at, pipe in sloping.items()}
        if (
            sum((it - (sloping[at].slope or 0.0)) * sloping[at].length for at, it in slopes.items())
            > _DEEPEST
        ):
            return
        changes = {at: {"slope": it, "rise": -it * sloping[at].length} for at, it in slopes.items()}
        yield Change(Message("remedy.slope", slope=slope), with_elements(study.line, changes))


def thinner_slurry(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Water added, so that the dry matter never exceeds a lower figure."""
    slurry, measured = study.fluid.by_dry_matter, study.fluid.measured
    if not slurry or not measured:
        return
    thickest = max(fluid.dry_matter or 0 for fluid in study.fluids)
    if check.id == "fluid-range" and not check.outcome.startswith("dry-matter"):
        return
    halves = range(math.ceil(thickest * 200 - 1e-6) - 1, math.ceil(measured[0] * 200 - 1e-6) - 1, -1)
    for most in [half / 200 for half in halves][:8]:
        limits = study.line.range
        update = {
            "fluid": slurry.model_copy(update={"dry_matter": min(slurry.dry_matter, most)}),
            "range": limits
            and limits.model_copy(update={"dry_matter": tuple(min(x, most) for x in limits.dry_matter)}),
        }
        yield Change(Message("remedy.dilute", dry_matter=most), study.line.model_copy(update=update))
