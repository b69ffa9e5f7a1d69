"""The loss that is assumed for equipment of which a case gives only the name."""

from reportgen.catalog.tables import rows, slug
from reportgen.language.terms import all_names
from reportgen.units import UNITS


def equipment_kinds() -> list[str]:
    return [row["kind"] for row in rows("equipment")]


def assumed_loss(*names: str) -> float | None:
    """Return the assumed loss in Pa, or None if no name has the word for a known kind of equipment.

    A name counts for every kind whose word it has: `injector with distributor` has the loss of both.
    """
    named = [
        float(row["loss_bar"])
        for row in rows("equipment")
        if any(word in slug(name) for name in names for word in all_names("equipment", row["kind"]))
    ]
    return UNITS["bar"].to_si(sum(named)) if named else None
