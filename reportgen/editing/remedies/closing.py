"""The closing time that a design must be given once a remedy has fixed its last open pipe.

The program specifies one while it chooses pipes, but lets a finished design fail if it bursts without.
"""

from pathlib import Path

from reportgen.advice.closing_time import specifies_closing, with_closing_specified
from reportgen.case.load import load_with
from reportgen.editing.edits import Edit
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.places import Layers, Unwritable, Way, use_at
from reportgen.engine.lines import Lines
from reportgen.errors import CalculationError, CaseError, Unsolvable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.reading.files import Reader


def closing_edits(reader: Reader, file: Path, layers: Layers, way: Way, figures: Figures) -> list[Edit]:
    """The `reader` gives the file with the remedy in it."""
    try:
        case = load_with(reader, file, with_previous=False)
        design = use_at(case, layers.entry, way[:1] if layers.alternative else ())
        if design.fluid.type == "gas" or any(pump.is_open for pump in design.pumps):
            return []
        studies = Lines(case, figures.words).studies(design.variants)
        free = [study for study in studies if isinstance(study, LiquidStudy) and specifies_closing(study)]
        if not free or _specified_time(free) != 0:
            return []
        for study in free:
            study.has_chosen_pipes = True
        time = _specified_time(free)
    except (CaseError, CalculationError, Unsolvable):
        raise Unwritable from None
    key, value = ("interlocked", True) if time is None else ("closing_time", time)
    holder = layers.alternative or layers.entry
    return [figures.put(holder, key, design.model_copy(update={key: value}))] if value else []


def _specified_time(studies: list[LiquidStudy]) -> float | None:
    first = with_closing_specified(studies)[0]
    assert isinstance(first, LiquidStudy)
    return first.closing_time
