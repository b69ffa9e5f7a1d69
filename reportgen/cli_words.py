"""The command line's help and its usage errors, in the user's language."""

import re
import sys
from collections.abc import Collection
from typing import Any

import typer
from typer.core import TyperCommand, TyperGroup

from reportgen.language.catalogues import LANGUAGES, catalogue, system_language
from reportgen.language.terms import MODEL_LANGUAGE, name_for, names_in
from reportgen.language.wording import Wording
from reportgen.messages import printable

# Typer has no public name for it, and where it comes from differs between its versions.
_UsageError: Any = typer.BadParameter.__mro__[1]
_USAGE_STATUS = 2


def user_words() -> Wording:
    """Return the wording of the language that `--lang` asks for, or else of the system's."""
    asked = re.search(rf"--lang[ =]({'|'.join(LANGUAGES)})\b", " ".join(sys.argv[1:]))
    return Wording(asked[1] if asked else system_language())


def chosen(word: str, group: str, names: Collection[str]) -> str:
    """Return which of `names` the argument `word` means in any language, or raise a usage error."""
    if name := name_for(word, group, names):
        return name
    words = user_words()
    choices = [names_in(words.language, group, choice)[0] for choice in names]
    raise typer.BadParameter(words("help.choose-from", word=word, choices=choices))


def _translated(text: str) -> str:
    """Return the text with Typer's own English phrases translated. They are listed as `help.phrase.*`."""
    words = user_words()
    for code, phrase in catalogue(MODEL_LANGUAGE, "help").items():
        if code.startswith("help.phrase."):
            text = re.sub(re.escape(phrase).replace(r"\ ", r"\s+"), words(code), text)
    return text


def _fill_in_help(command: Any) -> None:
    """Replace the codes in the help by their texts. Doing so late spares other commands the catalogue."""
    for entry in (command, *command.params, *getattr(command, "commands", {}).values()):
        if (getattr(entry, "help", None) or "").startswith("help."):
            entry.help = user_words()(entry.help)


class Command(TyperCommand):
    def get_help(self, ctx: Any) -> str:
        _fill_in_help(self)
        return _translated(super().get_help(ctx))


class Group(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        _fill_in_help(self)
        return _translated(super().get_help(ctx))

    def invoke(self, ctx: Any) -> Any:
        try:
            return super().invoke(ctx)
        except _UsageError as error:
            command = (error.ctx or ctx).command_path
            problem = _translated(error.format_message().replace("Value error, ", ""))
            text = user_words()("help.wrong-usage", problem=problem, command=command)
            print(printable(text), file=sys.stderr)
            raise typer.Exit(_USAGE_STATUS) from None
