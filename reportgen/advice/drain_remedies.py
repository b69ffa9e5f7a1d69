"""The pipe for a drain, and what to change in one that needs more fall than there is."""

from reportgen.advice.remedy import Remedy
from reportgen.case.drain import Drain
from reportgen.catalog.pipes import CataloguePipe, pipes
from reportgen.hydraulics.drains import Sizing
from reportgen.messages import Message
from reportgen.units import round_down, round_up


def pipe_for(drain: Drain, bore: float) -> CataloguePipe | None:
    """The smallest sewer pipe that will do as a collector. Of drain pipe there is no table."""
    sewers = (it for it in pipes().values() if it.grade == "SN8" and it.bore >= bore)
    return next(sewers, None) if drain.collector is True and drain.material == "plastic" else None


def capacity_remedies(drain: Drain, sizing: Sizing) -> tuple[Remedy, ...]:
    wider = Message("remedy.drain-bore", bore=round_up(sizing.required_bore))
    smaller = Message("remedy.drain-area", area=round_down(sizing.largest_area))
    if drain.spacing or drain.soil:
        smaller = Message("remedy.drain-length", length=round_down(sizing.longest_drain))
    return Remedy((wider,)), Remedy((smaller,))
