"""Picks the line or network that is asked for, and writes it."""

from collections.abc import Sequence
from pathlib import Path

from reportgen.advice.trial_designs import liquid
from reportgen.case.fluids import Gas
from reportgen.case.line import Line
from reportgen.case.model import Case
from reportgen.engine.designs import Designs
from reportgen.errors import BuildError, Unsolvable
from reportgen.export.epanet import MARK, epanet_text, in_transition
from reportgen.messages import Message, some


def export_epanet(
    case: Case, file: Path, name: str | None = None, situation: str | None = None
) -> list[Message]:
    """Write the design as it will be built, in its expected conditions. Return what to tell the user."""
    designs = {("lines", index): line for index, line in enumerate(case.lines)}
    designs |= {("networks", index): network.as_line for index, network in enumerate(case.networks)}
    if not designs:
        raise BuildError(Message("error.export.nothing"), case.language)
    path = list(designs)[_index_of(name, list(designs.values()), "--name", case)]
    design = designs[path]
    try:
        if design.alternatives:
            raise Unsolvable("error.export.alternatives")
        if isinstance(design.fluid, Gas):
            raise Unsolvable("error.export.gas")
        index = _index_of(situation, design.variants, "--situation", case) if situation else 0
        study = liquid(Designs(case).as_built(design.variants))[index]
        text = epanet_text(study.expected, study.line.name)
    except Unsolvable as error:
        raise case.error(((*path, "name"), error.problem)) from None
    _write(file, text, case.language)
    messages = [Message("batch.exported", file=str(file), name=design.name)]
    if design.situations and not situation:
        names = some([variant.name for variant in design.situations])
        messages.append(Message("batch.exported-first", names=names))
    if pipes := in_transition(study.expected):
        messages.append(Message("batch.exported-transition", pipes=some(pipes)))
    return messages


def _index_of(name: str | None, lines: Sequence[Line], option: str, case: Case) -> int:
    """Return the index of the one line that has this name. If there is only one line, it needs no name."""
    matches = [index for index, line in enumerate(lines) if not name or line.name.is_written(name)]
    if len(matches) != 1:
        problem = Message("error.export.which", option=option, names=some([line.name for line in lines]))
        raise BuildError(problem, case.language)
    return matches[0]


def _write(file: Path, text: str, language: str) -> None:
    """Write the file, unless that would replace anything other than an empty file or an earlier export."""
    try:
        if file.exists():
            with file.open("rb") as present:
                if (start := present.read(len(MARK))) and start != MARK.encode():
                    raise BuildError(Message("batch.exists", file=str(file)), language)
        file.parent.mkdir(parents=True, exist_ok=True)
        file.write_text(text, "ascii")
    except OSError as error:
        problem = Message("batch.unwritable", file=str(file), reason=error.strerror)
        raise BuildError(problem, language) from error
