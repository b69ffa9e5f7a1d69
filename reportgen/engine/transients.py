"""The results and the curves of a line's simulated events."""

import numpy as np

from reportgen.case.flat_network import FlatNetwork
from reportgen.checks.rating import ratings
from reportgen.checks.surge import at_shut_valve, bearer, governing, peak_strain
from reportgen.formula.formula import Array
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.envelope import histories
from reportgen.hydraulics.transient.events import Transient, events_of, transient_of
from reportgen.hydraulics.transient.line_system import Action, Closing
from reportgen.hydraulics.water_hammer import joukowsky
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.curves import Curve, SurgeCurves
from reportgen.results.transient import Peak, TransientResult

# Within this share of its range from where it ends, the pressure has come to rest.
_CALM = 0.15


def _simulated(study: LiquidStudy) -> list[Transient]:
    return [transient for event in events_of(study) if (transient := transient_of(study, event))]


def transient_results(study: LiquidStudy, words: Wording) -> tuple[TransientResult, ...]:
    return tuple(_result(study, transient, words) for transient in _simulated(study))


def _result(study: LiquidStudy, transient: Transient, words: Wording) -> TransientResult:
    layout, envelopes, strain = study.layout, transient.envelopes, peak_strain(transient)
    highest = np.max([it.highest for it in envelopes], axis=0)
    point, worst = int(highest.argmax()), governing(transient, strain)
    return TransientResult(
        event=transient.event,
        highest_pressure=float(highest[point]),
        lowest_pressure=round(float(min(it.lowest.min() for it in envelopes))) + 0.0,
        place=layout.run_at(point).name,
        distance=float(layout.point_distance[point]),
        column_parts=any(it.parted.any() for it in envelopes),
        time_step=float(worst.setup.system.time_step),
        duration=float(worst.duration),
        description=words.phrase(_description(study, transient, worst.setup.action)),
        peak=Peak(
            pressure=strain.pressure,
            allowed=strain.rating,
            running_pressure=float(strain.scenario.pressures[strain.point]),
            at_shut_valve=at_shut_valve(transient, strain),
            joukowsky=joukowsky(strain.scenario, bearer(study, transient, strain.run)) or 0.0,
            element=strain.run.label,
            distance=strain.distance,
        ),
        variants=len(transient.variants),
        scenarios=len({it.scenario for it in envelopes}),
    )


def _description(study: LiquidStudy, transient: Transient, closing: Action) -> Message:
    line, layout = study.line, study.layout
    if not (valve := transient.valve) or not isinstance(closing, Closing):
        times = dict.fromkeys(pump.run_down for pump in line.pumps)
        code = "text.trip.pumps" if len(line.pumps) > 1 else "text.trip.pump"
        return Message(code, times=[Message("name.amount", value=time, unit="s") for time in times])
    source = "relief" if layout.has_relief else "curve" if layout.stations else "held"
    how = "slower" if closing.time > (study.closing_time or 0.0) else "evenly" if closing.time else "at-once"
    if isinstance(line, FlatNetwork):
        when, then = Message(f"text.closure.{how}", time=closing.time), Message(f"text.closure.{source}")
        return Message("text.closure.all-outlets", how=when, source=then)
    return Message(
        "text.closure",
        valve=Message(
            "text.closure.listed" if valve.is_listed else "text.closure.at-outlet",
            number=valve.run.number,
            pipe=valve.run.title,
        ),
        how=Message(f"text.closure.{how}", time=closing.time),
        source=Message(f"text.closure.{source}"),
    )


def surge_curves(study: LiquidStudy) -> SurgeCurves | None:
    if not (transients := _simulated(study)):
        return None
    layout, strains = study.layout, list(map(peak_strain, transients))
    track = study.expected.track_to(max(strains, key=lambda it: it.share).run)

    def along(label: Message | str, values: Array) -> Curve:
        return Curve.through(label, track.distances, values[track.points])

    pairs = zip(transients, strains, strict=True)
    traced = histories([(governing(transient, strain).setup, strain.point) for transient, strain in pairs])
    return SurgeCurves(
        ground=along("", layout.point_level),
        allowed=along(Message("label.allowed"), ratings(layout, study.hottest, in_surge=True)),
        running=along(Message("chart.running"), strains[0].scenario.pressures),
        highest=tuple(
            along(
                Message(f"chart.highest-in-{it.event}"),
                np.max([each.highest for each in it.envelopes], axis=0),
            )
            for it in transients
        ),
        lowest=along(
            Message("chart.lowest-in-surge"),
            np.min([each.lowest for it in transients for each in it.envelopes], axis=0),
        ),
        histories=tuple(_until_calm(*history) for history in traced),
    )


def _until_calm(times: Array, pressures: Array) -> Curve:
    """A hose that drains is simulated for minutes, which would squeeze its wave into the axis."""
    astir = np.flatnonzero(np.abs(pressures - pressures[-1]) >= _CALM * np.ptp(pressures))
    shown = slice(max(2 * int(astir[-1]) + 2, len(times) // 4))
    return Curve.through(Message("chart.simulated"), times[shown], pressures[shown])
