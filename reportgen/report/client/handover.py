"""Words the hand-over document of a line: its settings, and the instructions for whoever uses it."""

from collections.abc import Iterator
from typing import NamedTuple

from reportgen.case.paperwork import Handover
from reportgen.messages import Message
from reportgen.report.client.part import rules_of
from reportgen.report.notation import amount
from reportgen.report.summary import has_no_valve
from reportgen.report.worst_case import situations_of
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.route import StationResult

# A farm's gauge is read to about this much, in Pa.
_READING_ERROR = 0.1e5


class Setting(NamedTuple):
    """What must be set, and what the case says that it was set to."""

    label: Message
    required: Message
    as_set: str = ""


class Comparison(NamedTuple):
    """A figure as predicted and as measured. One that was not measured yet is left blank."""

    label: Message
    predicted: Message | str
    measured: Message | str


class LineHandover:
    """The content for one line or network. `instructions` has lists of sentences by their heading."""

    def __init__(self, line: LineResult, results: Results) -> None:
        case = results.case
        self.line, self.figures = line, line.handover
        self.given = (
            case.handover if case.handover and case.is_handed_over(line.name) else Handover.model_construct()
        )
        self.is_slurry = line.given.fluid.IS_SLURRY
        self.rules = [rule for rules in rules_of([line], results, for_buyer=True).values() for rule in rules]
        self.settings = list(self._settings())
        self.comparisons = list(self._comparisons())
        self.instructions = {} if line.is_gas else self._instructions()

    @property
    def reads_too_high(self) -> bool:
        """Tell whether the measured pressure exceeds the prediction by more than the design's margin."""
        predicted = self.figures and self.figures.predicted
        if not predicted or self.given.pressure is None:
            return False
        return self.given.pressure > (1 + self.line.given.loss_margin) * predicted.pressure + _READING_ERROR

    def _settings(self) -> Iterator[Setting]:
        line = self.line
        for station in line.stations:
            pump = station.given
            if pump.pump == "displacement" and (setting := getattr(pump, "max_pressure", None)):
                yield Setting(self._of_pump("relief", station), amount(setting, "bar"))
            as_set = self.given.speed_setting if station is line.stations[0] else ""
            yield Setting(self._of_pump("speed", station), _speed(station, line), as_set or "")
        if not line.is_gas and not line.given.is_sewer and not has_no_valve(line):
            time = line.closing_time
            code = "interlock" if time is None else "slowly" if time else "any"
            yield Setting(Message("handover.setting.closing"), Message(f"handover.closing.{code}", time=time))

    def _of_pump(self, setting: str, station: StationResult) -> Message:
        label = Message(f"handover.setting.{setting}")
        return (
            Message("label.of-pump", label=label, number=station.number) if self.line.stations[1:] else label
        )

    def _comparisons(self) -> Iterator[Comparison]:
        def shown(value: float | None, unit: str) -> Message | str:
            return "" if value is None else amount(value, unit)

        line, given = self.line, self.given
        predicted = self.figures and self.figures.predicted
        yield Comparison(Message("label.flow"), shown(line.flow, "m3/h"), shown(given.flow, "m3/h"))
        if line.fluid.dry_matter:
            figures = shown(line.fluid.dry_matter, "%"), shown(given.dry_matter, "%")
            yield Comparison(Message("label.dry-matter"), *figures)
        measured = shown(given.pressure, "bar")
        if predicted:
            label = Message("handover.reading", place=predicted.place)
            expected = Message("handover.at-flow", pressure=predicted.pressure, flow=predicted.flow)
            yield Comparison(label, expected, measured)
        elif line.is_gas or measured:
            yield Comparison(
                Message("label.outlet-pressure"),
                shown(line.outlet_pressure, "mbar" if line.is_gas else "bar"),
                measured,
            )

    def _instructions(self) -> dict[Message, list[Message]]:
        line, is_slurry = self.line, self.is_slurry
        types = {station.given.pump for station in line.stations}
        has_pump, is_displaced = bool(types), "displacement" in types
        has_booster = bool(line.stations[1:]) and not line.links
        has_gauge = bool(self.figures and self.figures.normal)
        # Each heading has its sentences, with whether they apply to this line.
        sentences = {
            "start": {
                "mix": is_slurry and has_pump,
                "open": has_pump,
                "fill": has_pump,
                "start-pump": has_pump,
                "start-boosters": has_booster,
                "open-slowly": not has_pump,
            },
            "stop": {
                "stop-pump": has_pump,
                "stop-boosters": has_booster,
                "close-slowly": not has_pump,
                "release": has_pump,
            },
            "gauge": {
                "higher": has_gauge and has_pump,
                "lower": has_gauge and has_pump,
                "by-thickness": has_gauge and has_pump and is_slurry,
                "relief": has_gauge and is_displaced,
                "lower-at-outlet": has_gauge and not has_pump,
                "higher-at-outlet": has_gauge and not has_pump,
            },
            "thick": {
                "dilute": is_slurry,
                "slow-down": is_slurry and is_displaced,
                "stalls": is_slurry and not is_displaced,
            },
            "flush": {"flush-slurry": is_slurry, "flush-water": not is_slurry, "frost": True},
            "gases": dict.fromkeys(("hydrogen-sulphide", "pit", "fire"), is_slurry),
        }
        said = {
            Message(f"handover.heading.{heading}"): [
                Message(f"handover.do.{code}") for code in codes if codes[code]
            ]
            for heading, codes in sentences.items()
        }
        return {heading: messages for heading, messages in said.items() if messages}


def _speed(station: StationResult, line: LineResult) -> Message:
    if station.given.speed:
        return amount(station.given.speed, "rpm", 4)
    if getattr(station.given, "curve", None):
        return Message("handover.speed.of-curve")
    duties = (duty for use in situations_of(line) for duty in use.pumps[station.number - 1 : station.number])
    flows = dict.fromkeys(amount(duty.flow, "m3/h") for duty in duties if duty.flow)
    return Message(
        "handover.speed.for-flows" if len(flows) > 1 else "handover.speed.for-flow", flows=list(flows)
    )


def handed_over(results: Results) -> list[LineHandover]:
    """Return the lines and networks that were built, or all that were checked if none has anything new."""
    checked = [line for line in results.pipework if line.given.checks]
    return [LineHandover(line, results) for line in [line for line in checked if line.parts] or checked]
