"""What the keys and choices of a case file are called in each language: the `term` catalogue.

A term is a group and a name, such as `key.flow` or `fitting.bend-90`. Its entry lists its spellings, the
usual one first. A key that is called otherwise under one parent has an entry like `key.drains.spacing`.
"""

import unicodedata
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import cache, cached_property, lru_cache

from reportgen.language.catalogues import LANGUAGES, catalogue

# The model's own names are in this language.
MODEL_LANGUAGE = "en"


def squeezed(name: str) -> str:
    """Only its letters and digits, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.lower())))


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """Without what people vary: letter case, accents, spaces, hyphens and underscores."""
    return squeezed(word[:200])


def names_in(language: str, group: str, name: str, parent: str = "") -> list[str]:
    """A name without an entry, such as an author's, is the same in all languages."""
    entries = catalogue(language, "term")
    entry = entries.get(f"term.{group}.{parent}.{name}") or entries.get(f"term.{group}.{name}")
    return entry.split(", ") if entry else [name]


def all_names(group: str, name: str, parent: str = "") -> list[str]:
    others = (it for language in LANGUAGES for it in names_in(language, group, name, parent))
    return list(dict.fromkeys([name, *others]))


@cache
def by_spelling(group: str, names: tuple[str, ...], parent: str = "") -> dict[str, tuple[str, str]]:
    """Each folded spelling of these names, with its name and how it is written in full."""
    pairs = [
        *((it, it) for it in names),
        *((it, said) for it in names for said in all_names(group, it, parent)),
    ]
    return {folded(said): (name, said) for name, said in reversed(pairs)}


def name_for(word: str, group: str, names: Collection[str], parent: str = "") -> str | None:
    if word in names:
        return word
    return by_spelling(group, tuple(names), parent).get(folded(word), (None,))[0]


@cache
def _known(language: str, is_key: bool) -> frozenset[str]:
    entries = catalogue(language, "term").items()
    lists = (names for code, names in entries if code.startswith("term.key.") == is_key)
    return frozenset(folded(name) for names in lists for name in names.split(", "))


def is_known(word: str, is_key: bool) -> bool:
    """Whether it means something somewhere, and so is no slip of the pen."""
    return any(folded(word) in _known(language, is_key) for language in LANGUAGES)


def _language_of(words: Collection[str], is_key: bool, otherwise: str) -> str:
    counts = {it: sum(folded(word) in _known(it, is_key) for word in words) for it in LANGUAGES}
    return max(LANGUAGES, key=lambda it: (counts[it], it == otherwise))


@dataclass(frozen=True)
class Spelling:
    """How one file writes: the keys that it has, and the names that it chose from lists.

    What it does not have is spelt in the language of most of those, or else in `language`. For a fault,
    `parent` is the key that it stands under, and `here` the one whose value is wrong.
    """

    language: str = MODEL_LANGUAGE
    keys: Mapping[str, str] = field(default_factory=dict)
    choices: Collection[str] = ()
    parent: str = ""
    here: str = ""

    @cached_property
    def key_language(self) -> str:
        return _language_of(self.keys.values(), True, self.language) if self.keys else self.language

    @cached_property
    def choice_language(self) -> str:
        return _language_of(self.choices, False, self.key_language) if self.choices else self.key_language

    def key(self, name: str, parent: str = "") -> str:
        return self.keys.get(name) or names_in(self.key_language, "key", name, parent or self.parent)[0]

    def term(self, group: str, name: str) -> str:
        return self.key(name) if group == "key" else names_in(self.choice_language, group, name)[0]
