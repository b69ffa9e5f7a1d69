"""The peak of a transient and its warnings, which the checks on a closure and on a pump trip share."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from reportgen.checks.check import Check, Lack, Outcome, at_point, note_worst
from reportgen.checks.rating import Loading, highest_loading, nearest_to_buckling
from reportgen.formula.formula import Worksheet, note
from reportgen.formula.symbols import Citation
from reportgen.hydraulics.components.pipe import Pipe
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.solution import Solution
from reportgen.hydraulics.transient.envelope import Envelope, packed_by
from reportgen.hydraulics.transient.events import Transient
from reportgen.hydraulics.transient.plan import wave_speeds
from reportgen.hydraulics.water_hammer import imag_surge, joukowsky
from reportgen.physics.surge import PEAK_PRESSURE

# Our own choices: the peak after a cavity closes is unsure, and a buried pipe is never quite round.
_SURE_REBOUND, _SAFE_VACUUM = 0.8, 0.5


def peak_of(transient: Transient) -> tuple[Loading, Envelope]:
    """Return the highest loading of a transient, and the simulation in which it occurs."""
    cases = ((envelope.scenario.fluid.temperature, envelope.highest) for envelope in transient.envelopes)
    loading = highest_loading(transient.conduits.pipework, cases, in_surge=True)
    return loading, transient.envelopes[loading.case]


def on_design_fluid(transient: Transient) -> list[Envelope]:
    """Return the simulations of normal use, on which the warnings are based: all but the safety set."""
    return [envelope for envelope in transient.envelopes if envelope.scenario.fluid.thickness is None]


def wave_carrier(study: LiquidStudy, transient: Transient, pipe: Pipe) -> Pipe:
    """Return the pipe to work Joukowsky's formula for: this one, unless it has no wave of its own.

    Among branches the peak can lie in a pipe that stands still, so there it is the one with the largest wave.
    """
    speeds = wave_speeds(study)
    mains = [main for main in study.pipework.mains if main in speeds]
    if study.pipework.has_branches:
        return max(mains, key=lambda main: speeds[main] * transient.conduits.running.velocity_in(main))
    times = {main: main.length / speeds[main] for main in mains}
    is_long = (
        sum(time for main, time in times.items() if main.kind == pipe.kind) >= transient.conduits.stub_time
    )
    return pipe if is_long else max(times, key=times.__getitem__)


def at_shut_valve(transient: Transient, scenario: Solution, point: int) -> float | None:
    """Return the pressure that stays at this point once the waves have died down, if the pumps raise it."""
    if not transient.valve or not scenario.pipework.pumps or not packed_by(scenario, transient.valve)[point]:
        return None
    standing = scenario.standing_pressures()
    return None if standing is None else float(standing[point])


def work_by_hand(study: LiquidStudy, transient: Transient, sheet: Worksheet | None) -> None:
    """Write down the hand formulas for a closure, beside its simulated peak."""
    if sheet is None:
        return
    peak, envelope = peak_of(transient)
    scenario, pipe = envelope.scenario, wave_carrier(study, transient, peak.pipe)
    note_worst(sheet, scenario, peak.pipe)
    note(sheet, "work.by-hand", pipe=pipe.label)
    wave = joukowsky(scenario, pipe, sheet)
    by_hand = PEAK_PRESSURE(sheet, p=float(scenario.pressures[peak.point]), dp_a=wave)
    if (standing := at_shut_valve(transient, scenario, peak.point)) is not None:
        note(sheet, "work.pushed-on")
        by_hand = PEAK_PRESSURE(sheet, p=standing, dp_a=wave)
    note(sheet, f"work.simulated-{'higher' if peak.pressure > by_hand else 'lower'}", peak=peak.pressure)
    peak.work_rating(sheet)
    imag_surge(scenario, pipe, sheet)


def wall_lacking(study: LiquidStudy) -> Lack | None:
    unknown = next((pipe for pipe in study.pipework.mains if pipe not in wave_speeds(study)), None)
    return Lack("needs-wall", {"pipe": unknown.label}) if unknown else None


class WaveCheck(Check[LiquidStudy]):
    unit = "Pa"
    source = Citation("characteristics")
    is_safety = True

    def what_helps(self, outcome: Outcome) -> str:
        return "surge"

    def warning(self, reason: str, value: float, limit: float, point: int, scenario: Solution) -> Outcome:
        place = at_point(scenario, point)
        return self.outcome(
            "warn", value, limit, reason, {"distance": place["distance"]}, is_minimum=limit < 0, **place
        )

    def other_bursts(self, transient: Transient) -> Iterator[Outcome]:
        """Yield a failure for each other valve, or pump that stops on its own, that bursts a pipe."""
        for variant in (variant for variant in transient.variants if variant.envelopes):
            peak, envelope = peak_of(variant)
            cause = variant.valve.pipe if variant.valve else variant.alone
            if peak.bursts and cause:
                yield peak.outcome(self, envelope.scenario, "variant", number=cause.number)

    def warnings(self, transient: Transient) -> Iterator[Outcome]:
        """Yield the warnings of an event whose peak the pipe holds: a cavity's rebound, or a deep vacuum."""
        pipework, envelopes = transient.conduits.pipework, on_design_fluid(transient)
        if not envelopes:
            return
        if parted := [envelope for envelope in envelopes if envelope.parted.any()]:
            cases = ((envelope.scenario.fluid.temperature, envelope.rebound) for envelope in parted)
            rebound = highest_loading(pipework, cases, in_surge=True)
            if rebound.rating and rebound.share > _SURE_REBOUND:
                scenario = parted[rebound.case].scenario
                warning = self.warning("rebounds", rebound.pressure, rebound.rating, rebound.point, scenario)
                yield replace(warning, aim=_SURE_REBOUND * rebound.rating)
        lows = np.array([envelope.lowest for envelope in envelopes])
        if pipework.has_short_suction:
            lows[:, pipework.points.is_suction] = 0.0
        point, collapse = nearest_to_buckling(pipework, lows.min(axis=0))
        lowest, limit = float(lows[:, point].min()), -_SAFE_VACUUM * collapse
        if lowest < limit:
            yield self.warning("vacuum", lowest, limit, point, envelopes[lows[:, point].argmin()].scenario)
