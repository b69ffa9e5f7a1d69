"""Messages for a pipe that is not in the catalogue. They never offer another material or size as the same."""

from reportgen.case.typos import intended_name
from reportgen.catalog.pipe_names import HOSES, PipeName, is_any_flat_hose, read_name
from reportgen.catalog.pipes import find_pipe, inch_sizes, materials, pipes, size_named
from reportgen.language.terms import name_for
from reportgen.messages import HANDFUL, Message, Term, handful, joined
from reportgen.reading.raw import Refusal, refuse

_USUAL_BORE = "100 mm"
# An example takes this ratio of diameter to wall if the name gives none.
_USUAL_RATIO = 20
_MATERIALS = {"PVC": "pvc", "PE100": "pe100"}


def _in_family(name: PipeName, family: str) -> Message | None:
    """Return the name of this family's pipe in the size as it was written, if there is such a pipe."""
    size = f"{name.inch} in" if name.inch else name.size
    if not find_pipe(f"{family} {size}"):
        return None
    if name.inch:
        return Message("input.hose-in-inches", family=Term(family, "hose"), size=name.inch)
    return Message("input.pipe-name", family=Term(family, "hose"), size=size)


def _nearest(sizes: list[str], wanted: str) -> list[str]:
    near = sorted(dict.fromkeys(sizes), key=lambda size: abs(float(size) - float(wanted)))
    return sorted(near[: HANDFUL - 1], key=float)


def _as_own_pipe(name: PipeName, material: str | None) -> Message:
    """Return how to write this as an own pipe.

    A size in mm is the outside diameter, so the bore follows from the wall that is named, or a likely one.
    """
    wall_key = Message("input.own-roughness")
    if material:
        wall_key = Message("input.own-material", material=Term(material, "material"))
    if name.inch or not name.size or not name.is_clear:
        bore = f"{name.inch} in" if name.inch else _USUAL_BORE
        return Message("input.own-bore", bore=bore, wall_key=wall_key)
    ratio = float(name.grade.removeprefix("SDR")) if name.grade.startswith("SDR") else 0.0
    wall = float(name.wall or 0) or round(float(name.size) / (ratio or _USUAL_RATIO), 1)
    sizes = {"size": name.size, "wall": f"{wall:g}", "bore": f"{float(name.size) - 2 * wall:g}"}
    return Message("input.own-wall", wall_key=wall_key, **sizes)


def unknown_pipe(text: str) -> Refusal:
    """Return the refusal of a name that the catalogue does not have, with what to write instead."""
    name = read_name(text)
    bore = f"{name.inch} in" if name.inch else f"{name.size} mm" if name.size else _USUAL_BORE
    if name.family and name.is_clear:
        return _unknown_in_family(name, bore)
    if name.family:
        return refuse("input.unclear-pipe", example=Term(name.family, "hose"))
    if name.is_clear and (corrected := _corrected(text, name)):
        return refuse("input.misspelt-name", meant=corrected)
    families = HOSES if is_any_flat_hose(name) else () if name.words else tuple(_MATERIALS)
    options = list(filter(None, (_in_family(name, family) for family in families)))
    if name.is_clear and options:
        lines = (Message("input.line", example=option) for option in options)
        return refuse("input.which-pipe", lines=joined(lines, "input.or"))
    if name.is_hose:
        return refuse("input.unknown-hose" if is_any_flat_hose(name) else "input.stiff-hose", bore=bore)
    material = name_for(name.words, "material", materials())
    code = "input.unknown-pipe" if material else "input.unknown-material"
    return refuse(code, own=_as_own_pipe(name, material))


def _corrected(text: str, name: PipeName) -> str | None:
    """Return the text with a typo in its material corrected, if that makes it a catalogue pipe."""
    material = intended_name(name.words, "material", _MATERIALS.values())
    meant = material or intended_name(name.words, "hose", HOSES)
    # PVC-C and PVC-O are other materials, and no typos.
    if not meant or name.words.startswith("pvc"):
        return None
    corrected = text.lower().replace(name.words, meant.spelling)
    return corrected if find_pipe(corrected) else None


def _unknown_in_family(name: PipeName, bore: str) -> Refusal:
    family, size = Term(name.family, "hose"), size_named(name)
    is_sewer = name.is_sewer or name.grade.startswith("SN")
    listed = [pipe for pipe in pipes().values() if (pipe.family, pipe.is_sewer) == (name.family, is_sewer)]
    own_pipe = _as_own_pipe(name, _MATERIALS.get(name.family))
    if name.family in HOSES and (name.grade or name.wall or not listed):
        return refuse("input.unknown-hose", bore=bore)
    if name.inch and name.family not in HOSES:
        return refuse("input.pipe-in-inches", family=family)
    if not listed:
        return refuse("input.unknown-pipe", own=own_pipe)
    if name.inch:
        sizes, unit = _nearest(inch_sizes(name.family), name.inch), Message("input.inches")
        return refuse("input.unknown-hose-size", family=family, sizes=sizes, unit=unit, bore=bore)
    grades = list(dict.fromkeys(pipe.grade for pipe in listed if size in ("", pipe.size)))
    if grades:
        open_name = " ".join(filter(None, (name.family, size, grades[-1] if is_sewer else "")))
        code = "input.sewer-class" if is_sewer else "input.unknown-class"
        return refuse(code, grades=handful(grades), example=open_name)
    sizes = _nearest([pipe.size for pipe in listed], size)
    if name.family in HOSES:
        return refuse("input.unknown-hose-size", family=family, sizes=sizes, unit="mm", bore=bore)
    example = f"PVC {listed[-1].grade}" if is_sewer else name.family
    with_grade = [f"{name.family} {near} {name.grade}".strip() for near in sizes]
    names = [text if find_pipe(text) else text.rpartition(" ")[0] for text in with_grade]
    return refuse("input.unknown-size", family=family, sizes=names, example=example, own=own_pipe)
