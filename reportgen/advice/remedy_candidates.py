"""Changes of pipe, flow, pump and pressure that a remedy can be made of."""

import math
from collections.abc import Iterator

from reportgen.advice.change import ESCALATION, Change, rounded
from reportgen.advice.parts import Spec
from reportgen.advice.trial_lines import (
    LEAST_SLURRY_BORE,
    other_sizes,
    resisting_run,
    with_elements,
    with_flow,
    with_pipe,
    with_pumps,
)
from reportgen.case.labels import designation
from reportgen.case.line import Line
from reportgen.case.pipes import Pipe
from reportgen.case.route import CentrifugalPump, CurvePoint, DisplacementPump
from reportgen.catalog.pipes import CataloguePipe, classes_of
from reportgen.catalog.slurries import ORDINARY_DRY_MATTER
from reportgen.checks.check import Check
from reportgen.checks.rules import SIMULATED, AnyStudy
from reportgen.hydraulics.duty_point import fill_shortfall, flow_range
from reportgen.hydraulics.layout import Run, Station
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.network.layout import NetworkLayout
from reportgen.messages import Message
from reportgen.reading.numbers import Amount
from reportgen.units import UNITS, round_up

_MOST_SIZES = 6
# A slope is raised by this factor at a time, up to this.
_STEEPER, _STEEPEST = 1.1, 0.1
# A rating that only just holds the peak may still warn; this many times as much is tried next.
_SECOND_TRY = 1.25


def other_pipes(study: AnyStudy, run: Run, specs: list[Spec], is_local: bool = True) -> Iterator[Change]:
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


def wider_pipe(study: AnyStudy, check: Check) -> Iterator[Change]:
    run = check.stage if check.id == "max-velocity" else resisting_run(study, check.id == "cavitation")
    if isinstance(run, Run):
        yield from other_pipes(study, run, other_sizes(run.pipe.pipe)[1], is_local=check.id == "max-velocity")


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
        changed = with_flow(line, value / present)
        if pump:
            # Another setting of the pump does not change what is asked of it.
            changed = changed.model_copy(update={"flow": line.flow, "velocity": line.velocity})
        code = {"rpm": "remedy.speed", "m/s": "remedy.velocity"}.get(unit, "remedy.flow")
        yield Change(Message(code, value=Message("name.amount", value=value, unit=unit)), changed)


def other_speed(study: AnyStudy, check: Check) -> Iterator[Change]:
    """Of the first centrifugal pump, from 60 to 120 % of the speed of its curve."""
    station = next(iter(study.layout.centrifugals), None)
    if not station or not isinstance(pump := station.pump, CentrifugalPump) or not pump.curve_speed:
        return
    wants_more = check.id in ("min-velocity", "restart", "pump-duty", "air-pockets", "min-pressure")
    up = wants_more and check.outcome not in ("beyond-curve", "driven")
    for step in range(1, 9):
        ratio = pump.speed_ratio + 0.05 * (step if up else -step)
        if 0.6 <= ratio <= 1.2 + 1e-9:
            speed = UNITS["rpm"].to_si(round(ratio * pump.curve_speed * 60, -1))
            code = "remedy.speed-of" if len(study.layout.stations) > 1 else "remedy.speed"
            amount = Message("name.amount", value=speed, unit="rpm")
            advice = Message(code, value=amount, number=station.number)
            yield Change(advice, with_elements(study.line, {station.position: {"speed": speed}}))


def other_pump(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """The duty that a first centrifugal pump must meet, tried with a plain curve through it."""
    layout = study.layout
    if layout.fixed_flow or not layout.centrifugals or check.outcome == "beyond-curve":
        return
    station = layout.centrifugals[0]
    flow = layout.target or rounded(flow_range(study.installation)[1] / 2, "m3/h", up=False)
    heads = []
    for fluid in study.fluids:
        trial, at_rest = study.worst_at(flow, fluid), study.at(0.0, fluid)
        running = trial.centrifugal_pressures[station] - trial.surplus()
        filling = (
            at_rest.centrifugal_pressures[station] + fill_shortfall(at_rest)
            if fill_shortfall(at_rest)
            else 0.0
        )
        heads.append(max(running, filling, 1.0) / trial.weight)
    assert isinstance(station.pump, CentrifugalPump)
    for step in ESCALATION[:4]:
        head = round_up(step * max(heads) / station.pump.head_factor)
        shape = ((0.0, 1.2), (1.0, 1.0), (2.0, 0.0))
        curve = tuple(
            CurvePoint.model_construct(flow=x * flow * station.share, head=Amount(y * head)) for x, y in shape
        )
        line = with_elements(study.line, {station.position: {"curve": curve, "speed": None}})
        code = "remedy.first-pump" if len(layout.stations) > 1 else "remedy.pump"
        yield Change(Message(code, head=head, flow=flow * station.share), line)


def other_relief(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Lower to spare the pipe, or higher to get through."""
    reliefs = [setting for setting in study.line.relief_settings if setting]
    if (
        not reliefs
        or study.layout.specified
        or check.unit != "Pa"
        or check.value is None
        or check.limit is None
        or check.status != "fail"
    ):
        return
    excess = check.value - check.limit
    if check.id != "blocked-line":
        needed = check.value if check.id == "pump-duty" else min(reliefs) + excess
        setting = rounded(needed, "bar", up=True)
        line = with_pumps(
            study.line, DisplacementPump, lambda pump: {"max_pressure": max(pump.max_pressure or 0, setting)}
        )
        yield Change(Message("remedy.higher-relief", pressure=setting), line)
    elif max(reliefs) > excess:
        yield relief_at_most(study.line, rounded(max(reliefs) - excess, "bar", up=False))


def relief_at_most(line: Line, setting: float) -> Change:
    lowered = with_pumps(
        line, DisplacementPump, lambda pump: {"max_pressure": min(pump.max_pressure or 0, setting)}
    )
    return Change(Message("remedy.lower-relief", pressure=setting), lowered)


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
        yield Change(
            Message("remedy.back-pressure", pressure=pressure),
            study.line.model_copy(update={"outlet_pressure": pressure}),
        )


def more_supply(study: AnyStudy, check: Check) -> Iterator[Change]:
    """A higher pressure at the inlet."""
    if check.id == "pump-duty" and study.layout.stations:
        return
    lacking = abs((check.value or 0) - (check.aim or check.limit or 0))
    if check.id == "cavitation" and check.scenario:
        lacking = (lacking + 0.1) * check.scenario.weight
    unit = "mbar" if check.id == "supply-pressure" else "bar"
    for step in ESCALATION:
        pressure = rounded(max(study.line.inlet_pressure + step * lacking, 1.0), unit, up=True)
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
        changes = {at: {"slope": it, "rise": -it * sloping[at].length} for at, it in slopes.items()}
        yield Change(Message("remedy.slope", slope=slope), with_elements(study.line, changes))


def move_pump(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """The first pump goes down; a booster goes upstream."""
    route = study.line.route
    after_place = (
        each for each in study.layout.stations if check.stage and each.position >= check.stage.position
    )
    station: Station | None = next(after_place, None)
    if not station or not 0 < station.position < len(route) - 1:
        return
    before, after = route[station.position - 1], route[station.position + 1]
    if not isinstance(before, Pipe) or not isinstance(after, Pipe) or before.profile or after.profile:
        return

    def shifted(length: float, rise: float) -> Line:
        return with_elements(
            study.line,
            {
                station.position - 1: {"length": before.length - length, "rise": before.rise - rise},
                station.position + 1: {"length": after.length + length, "rise": after.rise + rise},
            },
        )

    if station.number > 1:
        for tenths in range(1, 9):
            length = round_up(before.length * tenths / 10)
            yield Change(
                Message("remedy.move-booster", length=length),
                shifted(length, before.rise * length / before.length),
            )
    elif check.scenario:
        lacking = ((check.aim or check.limit or 0) - (check.value or 0)) / (
            check.scenario.weight if check.unit == "Pa" else 1
        )
        for step in ESCALATION:
            drop = math.ceil(10 * step * lacking + 0.5) / 10
            yield Change(Message("remedy.lower-pump", height=drop), shifted(0.0, drop))


def thinner_slurry(study: LiquidStudy, check: Check) -> Iterator[Change]:
    """Water added, so that the dry matter never exceeds a lower figure."""
    slurry, measured = study.fluid.by_dry_matter, study.fluid.measured
    if not slurry or not measured:
        return
    thickest = max(fluid.dry_matter or 0 for fluid in study.fluids)
    if check.id == "fluid-range" and thickest <= ORDINARY_DRY_MATTER:
        # Nobody waters down ordinary slurry to suit a table.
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
