"""What the form calls a key and says about it. The names are the case file's, as the faults use them."""

from collections.abc import Iterator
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
    """Return the last two keys of the path, skipping list indexes."""
    parent, key = ["", "", *(step for step in path if isinstance(step, str))][-2:]
    return parent, key


def _lettered(name: str) -> Iterator[str]:
    for length in count(1):
        for letters in product(ascii_uppercase, repeat=length):
            yield f"{name} {''.join(letters)}"


class Labels:
    """The form's texts in one language. A key without a label goes by its name, so a new one needs none."""

    def __init__(self, words: Wording) -> None:
        self.words = words

    def first(self, *codes: str, **values: object) -> str:
        """Return the text of the first of these codes that the catalogues have, or an empty string."""
        for code in codes:
            if code in catalogue(self.words.language, code.partition(".")[0]):
                return self.words(code, **values)
        return ""

    def page_text(self, kind: str, path: KeyPath, **values: object) -> str:
        parent, key = _keys(path)
        return self.first(f"page.{kind}.{parent}.{key}", f"page.{kind}.{key}", **values)

    def name(self, path: KeyPath) -> str:
        parent, key = _keys(path)
        return names_in(self.words.language, "key", key, parent)[0].replace("_", " ")

    def label(self, path: KeyPath) -> str:
        return self.page_text("label", path) or capital(self.name(path))

    def help(self, path: KeyPath) -> str:
        text = self.page_text("help", path) or self.first(f"help.key.{_keys(path)[1]}")
        return text and f"{text}."

    def default(self, path: KeyPath, **values: object) -> str:
        """Return the default in words, for a key whose default depends on the rest of the case."""
        of_chapter = self.first(f"page.default.{path[0]}.{path[-1]}")
        return of_chapter or self.page_text("default", path, **values)

    def item(self, path: KeyPath) -> str:
        """Return what one item of the list is called."""
        return self.page_text("item", path) or self.words("page.item.row")

    def title(self, item: Part, items: Part) -> str:
        """Return a title such as "Pipe 2". Pipes and pumps are counted apart, as in the dossier."""
        parts = list(items.children.values())
        if not (item.slot and item.slot.kinds == ELEMENTS):
            return f"{capital(self.item(items.path))} {parts.index(item) + 1}"
        alike = [part for part in parts if kind_key(part) == kind_key(item)]
        return f"{capital(self.name((kind_key(item),)))} {alike.index(item) + 1}"

    def free_name(self, element: Part, route: Part) -> str:
        """Return a name for an unnamed element. A number would clash with the titles after a move."""
        elements = list(route.children.values())
        pumps = [index for index, other in enumerate(elements) if kind_key(other) == "pump"]
        if pumps and kind_key(element) == "pipe":
            side = "suction" if elements.index(element) < pumps[0] else "discharge"
            name = self.words(f"client.side.{side}")
            candidates: Iterator[str] = chain([name], _lettered(name))
        else:
            candidates = _lettered(capital(self.name((kind_key(element),))))
        taken = {normal_key(name) for other in elements for name in names_of(other)}
        return next(candidate for candidate in candidates if normal_key(candidate) not in taken)

    def trail(self, root: Part, path: KeyPath) -> str:
        """Return where the path is in the form, such as "Line 1 › Pipe 2 › Length"."""
        names: list[str] = []
        for depth, step in enumerate(path, 1):
            part, parent = root.find(path[:depth]), root.find(path[: depth - 1])
            if isinstance(step, str):
                is_free_key = parent and step not in parent.slots
                names.append(step if is_free_key else self.label(path[:depth]))
            elif part and parent and part.kind:
                # The item's title takes the place of its list's label.
                names[-1:] = [self.title(part, parent)]
        return " › ".join(names)

    def choice(self, choice: Choice, name: str) -> str:
        text = self.first(f"page.choice.{choice.group}.{name}", f"name.{choice.group}.{name}")
        return capital(text or names_in(self.words.language, choice.group, name)[0].replace("-", " "))
