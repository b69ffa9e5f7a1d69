"""The documents that one case can give, and the names of their files."""

DOCUMENTS = ("dossier", "quotation", "handover")


def file_ending(document: str, language: str, kind: str) -> str:
    """Return what follows the case's name, such as `.nl.pdf` or `.quotation.nl.pdf`."""
    return f".{language}.{kind}" if document == "dossier" else f".{document}.{language}.{kind}"
