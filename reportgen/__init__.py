"""Checkable design dossiers for farm pipelines. Only the names in `__all__` are public."""

import importlib
from typing import TYPE_CHECKING, Any

from reportgen.version import __version__

if TYPE_CHECKING:
    from reportgen.batch.build import build
    from reportgen.case.load import load_case
    from reportgen.engine.calculate import calculate
    from reportgen.errors import BuildError, CalculationError, CaseError, RenderError, ReportgenError
    from reportgen.report.dossier import render_html
    from reportgen.report.pdf import render_pdf
    from reportgen.report.workbook import render_xlsx

__all__ = [
    "BuildError",
    "CalculationError",
    "CaseError",
    "RenderError",
    "ReportgenError",
    "__version__",
    "build",
    "calculate",
    "load_case",
    "render_html",
    "render_pdf",
    "render_xlsx",
]

# Imported on first use, so that `--help` and a build with nothing to do start at once.
_MODULES = {
    "build": "batch.build",
    "calculate": "engine.calculate",
    "load_case": "case.load",
    "render_html": "report.dossier",
    "render_pdf": "report.pdf",
    "render_xlsx": "report.workbook",
}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(importlib.import_module(f"{__name__}.{_MODULES.get(name, 'errors')}"), name)


def __dir__() -> list[str]:
    return list(__all__)
