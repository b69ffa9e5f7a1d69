"""What the form calls a key and says about it. The names are the case file's, as the faults use them."""

from itertools import chain, count, product
from string import ascii_uppercase

from reportgen.case.fields import Choice
from reportgen.case.outline import ELEMENTS
from reportgen.editing.parts import Part, kind_key, names_of
from reportgen.language.catalogues import catalogue
from reportgen.language.terms import names_in
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath, normal_key


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def _keys(path: KeyPath) -> tuple[str, str]:
    """The key above, and its own."""
    parent, key = ["", "", *(it for it in path if isinstance(it, str))][-2:]
    return parent, key


class Labels:
    """A key without words of its own gets its name, so that a new one needs nothing here."""

    def __init__(self, words: Wording) -> None:
        self.words = words

    def _first(self, *codes: str, **values: object) -> str:
        language = self.words.language
        known = (it for it in codes if it in catalogue(language, it.partition(".")[0]))
        return next((self.words(it, **values) for it in known), "")

    def _own(self, kind: str, path: KeyPath, **values: object) -> str:
        parent, key = _keys(path)
        return self._first(f"page.{kind}.{parent}.{key}", f"page.{kind}.{key}", **values)

    def name(self, path: KeyPath) -> str:
        parent, key = _keys(path)
        return names_in(self.words.language, "key", key, parent)[0].replace("_", " ")

    def label(self, path: KeyPath) -> str:
        return self._own("label", path) or capital(self.name(path))

    def help(self, path: KeyPath) -> str:
        said = self._own("help", path) or self._first(f"help.key.{_keys(path)[1]}")
        return said and f"{said}."

    def default(self, path: KeyPath, **values: object) -> str:
        """Of a key whose default depends on the rest of the case."""
        of_chapter = self._first(f"page.default.{path[0]}.{path[-1]}")
        return of_chapter or self._own("default", path, **values)

    def in_detail(self, path: KeyPath) -> str:
        """For a key that takes a word, or else keys of its own."""
        return self._own("in-detail", path) or self.label(path)

    def hint(self, question: str) -> str:
        return self._first(f"page.hint.{question}")

    def item(self, path: KeyPath) -> str:
        """One of a list."""
        return self._own("item", path) or self.words("page.item.row")

    def title(self, item: Part, items: Part) -> str:
        """Pipes and pumps are counted apart, as in the dossier."""
        parts = list(items.children.values())
        if not (item.slot and item.slot.kinds == ELEMENTS):
            return f"{capital(self.item(items.path))} {parts.index(item) + 1}"
        alike = [it for it in parts if kind_key(it) == kind_key(item)]
        return f"{capital(self.name((kind_key(item),)))} {alike.index(item) + 1}"

    def free_name(self, element: Part, route: Part) -> str:
        """Without a number, which would go wrong beside the titles as soon as an element moves."""
        elements = list(route.children.values())
        pumps = [at for at, it in enumerate(elements) if kind_key(it) == "pump"]
        has_side = bool(pumps) and kind_key(element) == "pipe"
        side = "suction" if has_side and elements.index(element) < pumps[0] else "discharge"
        name = self.words(f"client.side.{side}") if has_side else capital(self.name((kind_key(element),)))
        taken = {normal_key(it) for each in elements for it in names_of(each)}
        marks = ("".join(it) for size in count(1) for it in product(ascii_uppercase, repeat=size))
        names = chain([name] * has_side, (f"{name} {it}" for it in marks))
        return next(it for it in names if normal_key(it) not in taken)

    def trail(self, root: Part, path: KeyPath) -> str:
        """Where it is in the form."""
        names: list[str] = []
        for at in range(1, len(path) + 1):
            part, above = root.find(path[:at]), root.find(path[: at - 1])
            if isinstance(path[at - 1], int):
                names[-1:] = [self.title(part, above)] if part and above and part.kind else names[-1:]
            else:
                is_free = above and path[at - 1] not in above.slots
                names.append(str(path[at - 1]) if is_free else self.label(path[:at]))
        return " › ".join(names)

    def choice(self, choice: Choice, name: str) -> str:
        said = self._first(f"page.choice.{choice.group}.{name}", f"name.{choice.group}.{name}")
        return capital(said or names_in(self.words.language, choice.group, name)[0].replace("-", " "))
