"""What else could be built or pumped: other sizes, the pump's reach, and dilution."""

import math
from contextlib import suppress
from dataclasses import dataclass

from reportgen.catalog.pipes import CataloguePipe, classes_of
from reportgen.design.changes import main_run
from reportgen.design.checks.check import Check, Verdict, verdict_of
from reportgen.design.checks.pumping import relief_of
from reportgen.design.checks.run import run_checks
from reportgen.design.duty import fill_shortfall, flow_range, settle
from reportgen.design.fluid import Properties
from reportgen.design.layout import Run
from reportgen.design.operation import Operation, PumpDuty
from reportgen.design.study import Study
from reportgen.design.variants import Spec, is_buildable, other_sizes, with_pipe
from reportgen.errors import Unsolvable
from reportgen.physics.deposition import CARRIER_DENSITY

_SIZES_EACH_WAY = 2
_STRENGTH_CHECKS = ("pressure-rating", "surge", "blocked-line")
_DILUTION_STEPS = (0.0, 0.01, 0.02, 0.03)


@dataclass(frozen=True)
class Option:
    """The line with its main pipe in another size. The figures are None without a duty point."""

    pipe: Spec
    is_chosen: bool
    flow: float | None
    velocity: float | None
    pressure: float | None
    power: float | None
    verdict: Verdict
    flagged: tuple[Check, ...]

    @property
    def demerits(self) -> tuple[int, int]:
        return sum(check.status == "fail" for check in self.flagged), len(self.flagged)


@dataclass(frozen=True)
class Dilution:
    """`water` is m³ added to each m³ of slurry; `energy` is per kg of dry matter."""

    dry_matter: float
    water: float
    flow: float
    pressure: float
    energy: float


@dataclass(frozen=True)
class Reach:
    """What the pumps manage at `flow`, in the worst case.

    `thickest` is None if even the thinnest is too much.
    """

    flow: float
    longest: float
    thickest: float | None
    thickest_is_data_limit: bool


@dataclass(frozen=True)
class Advice:
    """Powers and energies are at the shaft if `at_shaft`, else hydraulic."""

    main: Run
    options: tuple[Option, ...]
    recommended: Option | None
    reach: Reach | None
    dilution: tuple[Dilution, ...]
    at_shaft: bool


def advise(study: Study) -> Advice:
    main, at_shaft = main_run(study), study.expected.shaft_power is not None
    options = _options(study, main, at_shaft)
    sound = [option for option in options if not option.demerits[0]]
    # Of the equally good, keep what was chosen; else the narrowest is the cheapest.
    recommended = min(sound, key=lambda option: (option.demerits, not option.is_chosen), default=None)
    return Advice(main, options, recommended, _reach(study, main), _dilution(study, at_shaft), at_shaft)


def _power(operation: Operation, at_shaft: bool) -> float | None:
    return operation.shaft_power if at_shaft else operation.hydraulic_power


def _options(study: Study, main: Run, at_shaft: bool) -> tuple[Option, ...]:
    chosen = main.pipe.pipe
    narrower, wider = (sizes[:_SIZES_EACH_WAY] for sizes in other_sizes(chosen))

    def option(spec: Spec) -> Option | None:
        line = with_pipe(study.layout, main, spec)
        with suppress(Unsolvable):
            if spec == chosen or is_buildable(line):
                return _option(
                    study if spec == chosen else study.with_line(line), main, spec, spec == chosen, at_shaft
                )
        return None

    options: list[Option | None] = []
    for size in (*reversed(narrower), chosen, *wider) if narrower or wider else ():
        found = option(size)
        stronger = (
            [it for it in classes_of(size) if it.rating > size.rating]
            if isinstance(size, CataloguePipe)
            else []
        )
        if _is_too_weak(found):
            options += [found] if size == chosen else []
            found = next(
                (it for it in map(option, stronger) if it and not _is_too_weak(it)),
                None if size == chosen else found,
            )
        options.append(found)
    return tuple(filter(None, options))


def _is_too_weak(option: Option | None) -> bool:
    return option is not None and any(check.id in _STRENGTH_CHECKS for check in option.flagged)


def _option(study: Study, main: Run, spec: Spec, is_chosen: bool, at_shaft: bool) -> Option:
    checks, expected = run_checks(study), study.expected
    flagged = tuple(check for check in checks if check.is_flagged)
    verdict = verdict_of(check.status for check in checks)
    if not expected.delivers:
        return Option(spec, is_chosen, None, None, None, None, verdict, flagged)
    velocity, power = expected.runs[main.number - 1].flow.velocity, _power(expected, at_shaft)
    return Option(
        spec, is_chosen, expected.flow, velocity, expected.required_pressure(), power, verdict, flagged
    )


def _reserve(study: Study, main: Run, flow: float, fluid: Properties) -> tuple[float, Operation]:
    """The pressure that the pumps have to spare, with the margin on the losses."""
    operation = study.at(flow, fluid, study.line.loss_margin)
    feeder = _feeder(operation, main)
    return (_below_relief(feeder) if feeder else operation.surplus()), operation


def _feeder(operation: Operation, main: Run) -> PumpDuty | None:
    """The displacement pump that pushes through the main pipe."""
    displacers = [pump for pump in operation.pumps if relief_of(pump)]
    feeding = [pump for pump in displacers if pump.station.position < main.position] or displacers[:1]
    return feeding[-1] if feeding else None


def _below_relief(pump: PumpDuty) -> float:
    return (relief_of(pump) or math.inf) - pump.demand


def _is_stuck_elsewhere(operation: Operation, main: Run) -> bool:
    """At a crest, or at another pump's relief valve: no length of the main pipe mends that."""
    feeder = _feeder(operation, main)
    others = (pump for pump in operation.pumps if pump is not feeder)
    return fill_shortfall(operation) > 0 or any(_below_relief(pump) < 0 for pump in others)


def _reach(study: Study, main: Run) -> Reach | None:
    layout = study.layout
    if not layout.stations or not all(
        relief_of(pump) for pump in study.expected.pumps if pump.station in layout.displacers
    ):
        return None
    low, high = flow_range(study.installation)
    # Without a target, the flow that the design already guarantees is the one to keep.
    flow = (
        layout.fixed_flow or layout.target or min((scenario.flow for scenario in study.running), default=0.0)
    )
    if not flow or not low <= flow <= high:
        return None
    extras = []
    for fluid in study.fluids:
        reserve, operation = _reserve(study, main, flow, fluid)
        if _is_stuck_elsewhere(operation, main):
            return None
        losses = operation.runs[main.number - 1]
        couplers = sum(each.loss for each in losses.fittings if each.type == "quick-coupler")
        extras.append(reserve / ((1 + operation.margin) * (losses.friction + couplers) / main.pipe.length))
    return Reach(flow, max(layout.length + min(extras), 0.0), *_thickest(study, main, flow))


def _thickest(study: Study, main: Run, flow: float) -> tuple[float | None, bool]:
    """In tenths of a per cent, coming down from the thickest that the data allows."""
    if not study.fluid.allowed:
        return None, False
    temperatures = {fluid.temperature for fluid in study.fluids}
    low, high = (round(bound * 1000) for bound in study.fluid.allowed)

    def manages(tenths: int) -> bool:
        trials = (_reserve(study, main, flow, study.fluid.at(tenths / 1000, each)) for each in temperatures)
        return all(reserve >= 0 and not _is_stuck_elsewhere(trial, main) for reserve, trial in trials)

    coarse = next((tenths for tenths in (*range(high, low, -5), low) if manages(tenths)), None)
    if coarse is None:
        return None, False
    best = next(tenths for tenths in range(min(coarse + 4, high), coarse - 1, -1) if manages(tenths))
    return best / 1000, best == high


def _dilution(study: Study, at_shaft: bool) -> tuple[Dilution, ...]:
    present, measured = study.properties.dry_matter, study.fluid.measured
    if not present or not measured:
        return ()
    rows = []
    for dry_matter in (round(present - step, 9) for step in _DILUTION_STEPS):
        if dry_matter <= 0 or (dry_matter < measured[0] and not math.isclose(dry_matter, present)):
            break
        operation = settle(study.installation, study.fluid.at(dry_matter))
        if operation.delivers and (power := _power(operation, at_shaft)) is not None:
            water = study.properties.rheology.density * (present / dry_matter - 1) / CARRIER_DENSITY
            solids = operation.flow * operation.fluid.rheology.density * dry_matter
            rows.append(
                Dilution(dry_matter, water, operation.flow, operation.required_pressure(), power / solids)
            )
    return tuple(rows) if len(rows) > 1 else ()
