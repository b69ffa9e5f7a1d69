"""The parts list: what must be bought for the designs of a case."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import replace

from reportgen.case.drain import Drain
from reportgen.case.labels import designation, fitting_label
from reportgen.hydraulics.layout import Layout, Run
from reportgen.hydraulics.losses import fitting_count
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.fill.route import pipe_designation
from reportgen.results.worked import Part

# An open end is a loss, but nothing to buy.
_OPEN_ENDS = ("inlet", "inlet-projecting", "inlet-angled", "exit")
# Pipes come first, then machines, and then the fittings.
_ORDER = {"pipe": 0, "drain-pipe": 0, "centrifugal-pump": 1, "displacement-pump": 1, "equipment": 1}


def added_up(parts: Iterable[Part]) -> tuple[Part, ...]:
    """Parts are the same if they read the same in every language."""
    wordings = [Wording(language) for language in LANGUAGES]
    totals: dict[tuple[str, ...], Part] = {}
    for part in parts:
        key = (part.type, *(words.say(text) for words in wordings for text in (part.item, part.size)))
        totals[key] = replace(part, quantity=totals[key].quantity + part.quantity) if key in totals else part
    return tuple(sorted(totals.values(), key=lambda part: _ORDER.get(part.type, 2)))


def line_parts(layout: Layout, words: Wording) -> tuple[Part, ...]:
    """Nothing for a line that is a calculation, not a design."""
    if not layout.line.checks:
        return ()
    parts = [part for run in layout.runs for part in _of_pipe(run, words)]
    for pump in (station.pump for station in layout.stations):
        item = words.phrase(Message(f"name.pump.{pump.pump}"))
        parts.append(Part(type=f"{pump.pump}-pump", item=item, size=pump.name or "", quantity=1))
    for apparatus in layout.apparatus:
        parts.append(Part(type="equipment", item=apparatus.equipment.equipment, size="", quantity=1))
    return added_up(parts)


def _of_pipe(run: Run, words: Wording) -> Iterator[Part]:
    spec, size = run.pipe.pipe, pipe_designation(run.pipe.pipe, words)
    yield Part(
        type="pipe", item=words.phrase(Message("name.pipe")), size=size, quantity=run.pipe.length, unit="m"
    )
    for fitting in run.pipe.fittings:
        if fitting.type not in _OPEN_ENDS:
            label = fitting_label(fitting)
            item = words.phrase(label) if isinstance(label, Message) else label
            # 61 m at 6.1 m is ten couplers, however the last bit of the division falls.
            count = math.ceil(round(fitting_count(fitting, run), 9))
            yield Part(type=fitting.type, item=item, size=size, quantity=count)
    if run.following and not run.cone and run.following.pipe.pipe != spec:
        ends = Message("name.between", first=designation(spec), second=designation(run.following.pipe.pipe))
        yield Part(
            type="adapter", item=words.phrase(Message("name.adapter")), size=words.phrase(ends), quantity=1
        )


def drain_parts(drain: Drain, words: Wording) -> tuple[Part, ...]:
    """Nothing for a drain with readings: it lies there already."""
    if drain.readings:
        return ()
    item, size = Message("name.drain-pipe"), Message("name.own-pipe", bore=drain.bore)
    return (
        Part(
            type="drain-pipe",
            item=words.phrase(item),
            size=words.phrase(size),
            quantity=drain.length,
            unit="m",
        ),
    )
