"""Locates the shipped templates."""

from pathlib import Path

PACKAGE = Path(__file__).parent.parent


def shipped_templates() -> Path:
    """Return their folder, which is inside the package once installed and beside it in a checkout."""
    inside = PACKAGE / "templates"
    return inside if inside.is_dir() else PACKAGE.parent / "templates"
