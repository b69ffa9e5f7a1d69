"""What to change in a drain that needs more fall than there is."""

from reportgen.advice.remedy import Remedy
from reportgen.case.drain import Drain
from reportgen.hydraulics.drains import Sizing
from reportgen.messages import Message
from reportgen.units import round_down, round_up


def capacity_remedies(drain: Drain, sizing: Sizing) -> tuple[Remedy, ...]:
    wider = Message("remedy.drain-bore", bore=round_up(sizing.required_bore))
    smaller = Message("remedy.drain-area", area=round_down(sizing.largest_area))
    if drain.spacing:
        smaller = Message("remedy.drain-length", length=round_down(sizing.longest_drain))
    return Remedy((wider,)), Remedy((smaller,))
