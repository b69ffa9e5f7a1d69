"""Where the shipped templates are."""

from pathlib import Path

PACKAGE = Path(__file__).parent.parent


def shipped_templates() -> Path:
    """Inside the package once installed; beside it in a checkout."""
    inside = PACKAGE / "templates"
    return inside if inside.is_dir() else PACKAGE.parent / "templates"
