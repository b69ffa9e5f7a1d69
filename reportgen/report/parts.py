"""The parts list: all designs of a case added up."""

from typing import NamedTuple

from reportgen.hydraulics.layout import designation
from reportgen.hydraulics.losses import fitting_label
from reportgen.language.wording import Wording
from reportgen.messages import Message
from reportgen.results.model import Results


class Part(NamedTuple):
    """`unit` is "m" for pipe, and empty for what is counted."""

    name: str
    size: str
    unit: str
    quantity: float


def parts_list(results: Results, words: Wording) -> list[Part]:
    totals: dict[tuple[int, str, str, str], float] = {}

    def add(group: int, name: Message | str, size: Message | str, quantity: float, unit: str = "") -> None:
        key = (group, words.say(name), words.say(size), unit)
        totals[key] = totals.get(key, 0) + quantity

    for layout in (line.study.layout for line in results.lines if line.study.line.checks):
        for run in layout.runs:
            size = designation(run.pipe.pipe)
            add(0, Message("name.pipe"), size, run.pipe.length, "m")
            for fitting in run.pipe.fittings:
                # An open end is a loss, but nothing to buy.
                if fitting.type not in ("inlet", "inlet-projecting", "inlet-angled", "exit"):
                    count = -(-run.pipe.length // fitting.spacing) if fitting.spacing else fitting.count
                    add(2, fitting_label(fitting), size, count)
            if run.following and not run.cone and run.following.pipe.pipe != run.pipe.pipe:
                add(
                    2,
                    Message("name.adapter"),
                    Message("name.between", first=size, second=designation(run.following.pipe.pipe)),
                    1,
                )
        for station in layout.stations:
            add(1, Message(f"name.pump.{station.pump.pump}"), station.pump.name or "", 1)
        for apparatus in layout.apparatus:
            add(1, apparatus.equipment.equipment, "", 1)
    for drain in (each.drain for each in results.drains if each.drain.fall and not each.drain.readings):
        add(0, Message("name.drain-pipe"), Message("name.own-pipe", bore=drain.bore), drain.length, "m")
    return [Part(*key[1:], quantity) for key, quantity in sorted(totals.items(), key=lambda item: item[0][0])]
