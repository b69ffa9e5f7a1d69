"""What else could be built or pumped: other sizes, the pump's reach, and dilution."""

from dataclasses import dataclass

from reportgen.advice.dilution import Dilution, dilutions
from reportgen.advice.reach import Reach, reach_of
from reportgen.advice.sizes import Option, other_options
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy


@dataclass(frozen=True)
class Advice:
    """Powers and energies are at the shaft if `at_shaft`, else hydraulic."""

    main: Run
    options: tuple[Option, ...]
    recommended: Option | None
    reach: Reach | None
    dilution: tuple[Dilution, ...]
    at_shaft: bool


def advise(study: LiquidStudy) -> Advice:
    main, at_shaft = study.layout.main_run(), study.expected.shaft_power is not None
    options = other_options(study, main, at_shaft)
    sound = [option for option in options if not option.demerits[0]]
    # Of the equally good, keep what was chosen; else the narrowest is the cheapest.
    recommended = min(sound, key=lambda option: (option.demerits, not option.is_chosen), default=None)
    return Advice(main, options, recommended, reach_of(study, main), dilutions(study, at_shaft), at_shaft)
