"""The slurry at the two ends of a line's band."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from reportgen.hydraulics.duty_point import settle, telling_flow
from reportgen.hydraulics.liquid import End, FluidModel, Properties
from reportgen.hydraulics.operation import Operation
from reportgen.hydraulics.spread import ends_of

_TOWARDS_THE_END = (1.0, 0.75, 0.5, 0.25, 0.0)


def fluids_at_ends(expected: Operation, fluid: FluidModel) -> Iterator[Properties]:
    running = replace(expected, flow=telling_flow(expected))
    return extremes(running, ends_of(fluid, running.shear))


def extremes(running: Operation, ends: Sequence[Sequence[End]]) -> Iterator[Properties]:
    """Of each side's ends, the one that loses least or most.

    Near Re 2300 a thicker slurry loses less, so the extreme may lie short of an end.
    """
    for pick, side in zip((min, max), ends, strict=True):
        whole = [running.fluid.scaled(end) for end in side]
        short = (running.fluid.scaled(end.partly(it)) for end in side for it in _TOWARDS_THE_END[1:])
        found = pick([*whole, *short], key=lambda it: replace(running, fluid=it).loss())
        if running.layout.fixed_flow is None and found not in whole:
            # At its own duty point the whole end may be laminar after all.
            found = pick([found, *whole], key=lambda it: -settle(running.installation, it).flow)
        yield found
