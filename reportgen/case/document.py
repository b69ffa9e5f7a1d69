"""One case file or defaults file, with its keys under the names that the model has for them."""

from pathlib import Path

from reportgen.reading.raw import Finding, Keys
from reportgen.reading.yaml_reader import read_yaml


def read_document(text: str, path: Path) -> tuple[Keys, list[Finding]]:
    return read_yaml(text, path)
