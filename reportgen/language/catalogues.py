"""The gettext catalogues: a folder a language, and a file for each first part of a code."""

from functools import cache
from pathlib import Path

LANGUAGES = ("nl", "en")
DEFAULT_LANGUAGE = "nl"
FOLDER = Path(__file__).parent


@cache
def catalogue(language: str, domain: str) -> dict[str, str]:
    from babel.messages.pofile import read_po

    with (FOLDER / language / f"{domain}.po").open("rb") as file:
        return {str(entry.id): str(entry.string) for entry in read_po(file, abort_invalid=True) if entry.id}


def pattern(language: str, code: str) -> str:
    return catalogue(language, code.partition(".")[0])[code]
