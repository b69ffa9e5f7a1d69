"""The closing time that a design must be given once a remedy has fixed its last open pipe.

The program specifies it while choosing pipes, but lets a finished design fail if it bursts without one.
"""

from pathlib import Path

from reportgen.advice.closing_time import closing_time_of
from reportgen.case.load import load_with
from reportgen.editing.edits import Edit
from reportgen.editing.remedies.figures import Figures
from reportgen.editing.remedies.places import Layers, Unwritable, Way, use_at
from reportgen.engine.designs import Designs
from reportgen.errors import CalculationError, CaseError, Unsolvable
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.reading.files import Reader


def closing_edits(reader: Reader, file: Path, layers: Layers, way: Way, figures: Figures) -> list[Edit]:
    """Return the edit for that closing time, if any. The `reader` gives the file with the remedy in it."""
    try:
        case = load_with(reader, file, with_previous=False)
        design = use_at(case, layers.entry, way[:1] if layers.alternative else ())
        if design.fluid.type == "gas" or any(pump.is_open for pump in design.pumps):
            return []
        studies = Designs(case).as_built(design.variants)
        free = [study for study in studies if isinstance(study, LiquidStudy) and study.specifies_closing]
        if not free or closing_time_of(free) != 0:
            return []
        for study in free:
            study.has_chosen_pipes = True
        time = closing_time_of(free)
    except (CaseError, CalculationError, Unsolvable):
        raise Unwritable from None
    key, value = ("interlocked", True) if time is None else ("closing_time", time)
    holder = layers.alternative or layers.entry
    return [figures.put(holder, key, value)] if value else []
