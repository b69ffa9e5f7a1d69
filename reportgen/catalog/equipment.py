"""The loss that is assumed for equipment of which a case gives only the name."""

from reportgen.catalog.tables import rows, slug
from reportgen.units import UNITS


def equipment_kinds() -> list[str]:
    return [row["kind"] for row in rows("equipment")]


def assumed_loss(*names: str) -> float | None:
    """A name such as `injector with distributor` has the loss of both."""
    named = [
        float(row["loss_bar"])
        for row in rows("equipment")
        if any(word in slug(name) for name in names for word in row["words"].split())
    ]
    return UNITS["bar"].to_si(sum(named)) if named else None
