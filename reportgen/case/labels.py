"""What the pipes and fittings of a case are called."""

from reportgen.case.pipes import Fitting, OwnPipe
from reportgen.catalog.pipes import CataloguePipe
from reportgen.messages import Message

_SIZES = ("angle", "radius", "radius_ratio", "bore", "length", "diameter", "turns", "open_area", "kv")


def designation(spec: CataloguePipe | OwnPipe) -> Message:
    if isinstance(spec, CataloguePipe):
        material, size, _ = spec.name.split()
        return Message("name.catalogue-pipe", material=material, size=size, rating=spec.rating / 1e5)
    if spec.width:
        return Message("name.duct", width=spec.width * 1000, height=spec.height)
    if spec.lay_flat:
        return Message("name.lay-flat", bore=spec.bore)
    return Message("name.annulus" if spec.core else "name.own-pipe", bore=spec.bore, core=spec.core)


def fitting_label(fitting: Fitting) -> Message | str:
    name, given = Message(f"name.fitting.{fitting.type}"), fitting.model_fields_set
    sizes = [Message(f"name.size.{key}", value=getattr(fitting, key)) for key in _SIZES if key in given]
    return fitting.name or (Message("name.sized", name=name, sizes=sizes) if sizes else name)


def placed_label(fitting: Fitting) -> Message | str:
    label = fitting_label(fitting)
    return label if fitting.at is None else Message("name.placed", name=label, distance=fitting.at)
