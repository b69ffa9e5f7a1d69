"""Picks the line or network that is asked for, and writes it."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.engine.designs import Designs
from reportgen.errors import BuildError, Unsolvable
from reportgen.export.epanet import MARK, epanet_text, in_transition
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.messages import Message, some


def export_epanet(
    case: Case, file: Path, name: str | None = None, situation: str | None = None
) -> list[Message]:
    """As it will be built, in its expected conditions. Gives what there is to say about it."""
    subjects = [(("lines", at), it) for at, it in enumerate(case.lines)]
    subjects += ((("networks", at), it.as_line) for at, it in enumerate(case.networks))
    if not subjects:
        raise BuildError(Message("error.export.nothing"), case.language)
    at = _picked([it for _, it in subjects], name, "--name", case)
    path, subject = subjects[at]
    try:
        if subject.alternatives:
            raise Unsolvable("error.export.alternatives")
        if isinstance(subject.fluid, Gas):
            raise Unsolvable("error.export.gas")
        use = _picked(subject.variants, situation, "--situation", case) if situation else 0
        study = Designs(case).as_built(subject.variants)[use]
        assert isinstance(study, LiquidStudy)
        text = epanet_text(study.expected, study.line.name)
    except Unsolvable as error:
        raise case.error(((*path, "name"), error.problem)) from None
    _write(file, text, case.language)
    said = [Message("batch.exported", file=str(file), name=subject.name)]
    if subject.situations and not situation:
        said.append(Message("batch.exported-first", names=some([it.name for it in subject.situations])))
    if pipes := in_transition(study.expected):
        said.append(Message("batch.exported-transition", pipes=some(pipes)))
    return said


def _picked(among: Sequence[Line], name: str | None, option: str, case: Case) -> int:
    found = [at for at, it in enumerate(among) if not name or it.name.is_written(name)]
    if len(found) != 1:
        problem = Message("error.export.which", option=option, names=some([it.name for it in among]))
        raise BuildError(problem, case.language)
    return found[0]


def _write(file: Path, text: str, language: str) -> None:
    """It replaces only an earlier export."""
    try:
        if file.exists():
            with file.open("rb") as present:
                if (start := present.read(len(MARK))) and start != MARK.encode():
                    raise BuildError(Message("batch.exists", file=str(file)), language)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, "ascii")
    except OSError as error:
        raise BuildError(
            Message("batch.unwritable", file=str(file), reason=error.strerror), language
        ) from error
