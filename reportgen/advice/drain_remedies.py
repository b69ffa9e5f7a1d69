"""The pipe for a drain, and what to change in one that fails its checks."""

from collections.abc import Mapping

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


def spacing_remedy(drain: Drain, widest: float) -> Remedy:
    spacing = round_down(widest)
    return _remedy(Message("remedy.drain-spacing", spacing=spacing), drain, {"spacing": spacing})


def capacity_remedies(drain: Drain, spacing: float | None, sizing: Sizing) -> tuple[Remedy, ...]:
    bore, area = round_up(sizing.required_bore), round_down(sizing.largest_area)
    # The soil lets wider drains lie further apart, and each would then have more to carry.
    kept = {"spacing": spacing} if drain.soil and not drain.soil.radius else {}
    wider = _remedy(Message("remedy.drain-bore", bore=bore), drain, {"bore": bore, **kept})
    if not (drain.spacing or drain.soil):
        return wider, _remedy(Message("remedy.drain-area", area=area), drain, {"area": area})
    length = round_down(sizing.longest_drain)
    return wider, _remedy(Message("remedy.drain-length", length=length), drain, {"length": length})


def _remedy(advice: Message, drain: Drain, changes: Mapping[str, float | None]) -> Remedy:
    return Remedy((advice,), tried=(drain, drain.model_copy(update=changes)))
