"""The gettext catalogues: a folder a language, and a file for each first part of a code."""

import locale
import os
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


def system_language() -> str:
    """Return the user's language, or English if it has no catalogue, for messages that belong to no case."""
    settings = map(os.environ.get, ("LC_ALL", "LC_MESSAGES", "LANG"))
    setting = next(filter(None, settings), None) or locale.getlocale()[0] or ""
    code = "nl" if setting.startswith("Dutch") else setting[:2].lower()
    return code if code in LANGUAGES else "en"


def pattern(language: str, code: str) -> str:
    return catalogue(language, code.partition(".")[0])[code]
