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
    """Return only the letters and digits of a name, in lower case and without accents."""
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKD", name.lower())))


@lru_cache(maxsize=4096)
def folded(word: str) -> str:
    """Return a word without what people vary: letter case, accents, spaces, hyphens and underscores."""
    return squeezed(word[:200])


def names_in(language: str, group: str, name: str, parent: str = "") -> list[str]:
    """Return a name's spellings in one language. A name without an entry, such as an author's, has one."""
    entries = catalogue(language, "term")
    entry = entries.get(f"term.{group}.{parent}.{name}") or entries.get(f"term.{group}.{name}")
    return entry.split(", ") if entry else [name]


def names_of_group(group: str) -> list[str]:
    """Return every name that has a term in this group, in the order of the catalogue."""
    prefix = f"term.{group}."
    codes = catalogue(MODEL_LANGUAGE, "term")
    return [code.removeprefix(prefix) for code in codes if code.startswith(prefix)]


def all_names(group: str, name: str, parent: str = "") -> list[str]:
    """Return the model's own name, followed by its spellings in all languages."""
    others = (spelling for language in LANGUAGES for spelling in names_in(language, group, name, parent))
    return list(dict.fromkeys([name, *others]))


@cache
def by_spelling(group: str, names: tuple[str, ...], parent: str = "") -> dict[str, tuple[str, str]]:
    """Return a mapping from each folded spelling of these names to the name and the spelling in full."""
    # Where two names share a spelling, a model's own name wins, and otherwise the first.
    pairs = [(name, name) for name in names]
    pairs += [(name, spelling) for name in names for spelling in all_names(group, name, parent)]
    return {folded(spelling): (name, spelling) for name, spelling in reversed(pairs)}


def name_for(word: str, group: str, names: Collection[str], parent: str = "") -> str | None:
    """Return the one of `names` that `word` spells in any language, or None."""
    if word in names:
        return word
    return by_spelling(group, tuple(names), parent).get(folded(word), (None,))[0]


@cache
def _known(language: str, is_key: bool) -> frozenset[str]:
    entries = catalogue(language, "term").items()
    lists = (names for code, names in entries if code.startswith("term.key.") == is_key)
    return frozenset(folded(name) for names in lists for name in names.split(", "))


def is_known(word: str, is_key: bool) -> bool:
    """Return whether the word is a key, or else a choice, anywhere in a case, and so is no typo."""
    return any(folded(word) in _known(language, is_key) for language in LANGUAGES)


def _language_of(words: Collection[str], is_key: bool, otherwise: str) -> str:
    """Return the language that has most of these words, or `otherwise` in a tie."""
    counts = {code: sum(folded(word) in _known(code, is_key) for word in words) for code in LANGUAGES}
    return max(LANGUAGES, key=lambda code: (counts[code], code == otherwise))


@dataclass(frozen=True)
class Spelling:
    """The way in which one file spells: the `keys` that it has, and the `choices` that it made from lists.

    Any other name is spelt in the language of most of those, or else in `language`. For a fault, `here` is
    the key whose value is wrong, and `parent` the key that it stands under.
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
