"""What to say of a pipe that is not in the catalogue, without offering another material or size."""

from reportgen.case.typos import intended_name
from reportgen.catalog.pipe_names import HOSES, PipeName, is_any_flat_hose, read_name
from reportgen.catalog.pipes import find_pipe, inch_sizes, materials, pipes, size_named
from reportgen.language.terms import name_for
from reportgen.messages import HANDFUL, Message, Term, handful, joined
from reportgen.reading.raw import Refusal, refuse

_USUAL_BORE = "100 mm"
# Of diameter to wall, for an example.
_USUAL_RATIO = 20
_MATERIALS = {"PVC": "pvc", "PE100": "pe100"}


def _named(name: PipeName, family: str) -> Message | None:
    """With the size as it was written, if this family has that."""
    size = f"{name.inch} in" if name.inch else name.size
    if not find_pipe(f"{family} {size}"):
        return None
    if name.inch:
        return Message("input.hose-in-inches", family=Term(family, "hose"), size=name.inch)
    return Message("input.pipe-name", family=Term(family, "hose"), size=size)


def _nearest(sizes: list[str], wanted: str) -> list[str]:
    near = sorted(dict.fromkeys(sizes), key=lambda it: abs(float(it) - float(wanted)))
    return sorted(near[: HANDFUL - 1], key=float)


def _own_pipe(name: PipeName, material: str | None) -> Message:
    """A size in mm is the outside, so the bore follows from a wall: its own, or a likely one."""
    wall_key = (
        Message("input.own-material", material=Term(material, "material"))
        if material
        else Message("input.own-roughness")
    )
    if name.inch or not name.size or not name.is_clear:
        return Message(
            "input.own-bore", bore=f"{name.inch} in" if name.inch else _USUAL_BORE, wall_key=wall_key
        )
    ratio = float(name.grade.removeprefix("SDR")) if name.grade.startswith("SDR") else 0.0
    wall = float(name.wall or 0) or round(float(name.size) / (ratio or _USUAL_RATIO), 1)
    sizes = {"size": name.size, "wall": f"{wall:g}", "bore": f"{float(name.size) - 2 * wall:g}"}
    return Message("input.own-wall", wall_key=wall_key, **sizes)


def unknown_pipe(text: str) -> Refusal:
    name = read_name(text)
    bore = f"{name.inch} in" if name.inch else f"{name.size} mm" if name.size else _USUAL_BORE
    if name.family and name.is_clear:
        return _of_a_family(name, bore)
    if name.family:
        return refuse("input.unclear-pipe", example=Term(name.family, "hose"))
    if name.is_clear and (mended := _mended(text, name)):
        return refuse("input.misspelt-name", meant=mended)
    families = HOSES if is_any_flat_hose(name) else () if name.words else tuple(_MATERIALS)
    if name.is_clear and (options := [it for family in families if (it := _named(name, family))]):
        lines = (Message("input.line", example=it) for it in options)
        return refuse("input.which-pipe", lines=joined(lines, "input.or"))
    if name.is_hose:
        return refuse("input.unknown-hose" if is_any_flat_hose(name) else "input.stiff-hose", bore=bore)
    material = name_for(name.words, "material", materials())
    return refuse(
        "input.unknown-pipe" if material else "input.unknown-material", own=_own_pipe(name, material)
    )


def _mended(text: str, name: PipeName) -> str | None:
    meant = intended_name(name.words, "material", tuple(_MATERIALS.values())) or intended_name(
        name.words, "hose", HOSES
    )
    mended = text.lower().replace(name.words, meant[1]) if meant and name.words[:3] != "pvc" else ""
    return mended if find_pipe(mended) else None


def _of_a_family(name: PipeName, bore: str) -> Refusal:
    family, size = Term(name.family, "hose"), size_named(name)
    is_sewer = name.is_sewer or name.grade.startswith("SN")
    listed = [it for it in pipes().values() if (it.family, it.is_sewer) == (name.family, is_sewer)]
    own = _own_pipe(name, _MATERIALS.get(name.family))
    if name.family in HOSES and (name.grade or name.wall or not listed):
        return refuse("input.unknown-hose", bore=bore)
    if name.inch and name.family not in HOSES:
        return refuse("input.pipe-in-inches", family=family)
    if not listed:
        return refuse("input.unknown-pipe", own=own)
    if name.inch:
        return refuse(
            "input.unknown-hose-size",
            family=family,
            sizes=_nearest(inch_sizes(name.family), name.inch),
            unit=Message("input.inches"),
            bore=bore,
        )
    if not (alike := [it for it in listed if size in ("", it.size)]):
        sizes = _nearest([it.size for it in listed], size)
        if name.family in HOSES:
            return refuse("input.unknown-hose-size", family=family, sizes=sizes, unit="mm", bore=bore)
        example = f"PVC {listed[-1].grade}" if is_sewer else name.family
        names = [f"{name.family} {it} {name.grade}".strip() for it in sizes]
        names = [it if find_pipe(it) else it.rpartition(" ")[0] for it in names]
        return refuse("input.unknown-size", family=family, sizes=names, example=example, own=own)
    grades = list(dict.fromkeys(it.grade for it in alike))
    open_name = " ".join(filter(None, (name.family, size, grades[-1] if is_sewer else "")))
    return refuse(
        "input.sewer-class" if is_sewer else "input.unknown-class", grades=handful(grades), example=open_name
    )
