"""A case's outline as a form. It goes by the shape of each part, so a new key appears by itself."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.case.accepted import CHECK_IDS
from reportgen.case.links import Link
from reportgen.case.outline import ELEMENTS
from reportgen.case.pipes import Fitting
from reportgen.editing.acceptance import ACCEPTABLE
from reportgen.editing.edits import Add, Edit, Put, Remove, Swap
from reportgen.editing.parts import Outline, Part, element_called, kind_key, names_of, whole_route_of
from reportgen.editing.slots import Slot, slots_of
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath
from reportgen.web.additions import additions, starts_with
from reportgen.web.changes import change_of
from reportgen.web.controls import TABLE_FILES, Button, Field, Group, NewPair, Option, Upload, id_of
from reportgen.web.fields import Fields
from reportgen.web.inherited import Inherited
from reportgen.web.labels import Labels, capital
from reportgen.web.offered import ALWAYS_ON_OFFER, offered

# The items of a longer list are shut until they are opened.
_OPEN_ROWS, _OPEN_ELEMENTS, _OPEN_SECTIONS = 25, 8, 3
_MOST_COLUMNS_TOLD = 5


@dataclass
class View:
    """What the browser shows: the ids that are `opened`, the one with the `focus`, and the last faults."""

    opened: Collection[str] = ()
    focus: str = ""
    faults: Sequence[tuple[KeyPath, str]] = ()


def _button(path: KeyPath, purpose: str, label: str, *edits: Edit, title: str = "", then: str = "") -> Button:
    return Button(f"{id_of(path)}--{purpose}", label, title, list(map(change_of, edits)), then=then)


def _is_field(part: Part) -> bool:
    """A table stays a group, also when it is only the name of a file."""
    return part.shape in ("value", "versions") and not (part.slot and part.slot.row)


def _tell_help_once(rows: list[Group]) -> None:
    told: set[str] = set()
    for field in (it for row in rows for it in row.fields if not it.is_extra):
        field.help = "" if field.label in told else field.help
        told.add(field.label)


class Form:
    def __init__(
        self, outline: Outline, language: str, view: View, defaults: Sequence[Part], is_defaults: bool
    ) -> None:
        self._outline, self._view, self._is_defaults = outline, view, is_defaults
        self._words = Wording(language, outline.spelling)
        self._labels = Labels(self._words)
        self._fields = Fields(outline, self._labels)
        self._inherited = Inherited(outline.root, defaults)
        self.root = self._section(outline.root, Group((), self._words("page.whole")))
        self._place_faults()

    def _is_wanted(self, path: KeyPath) -> bool:
        """It was opened, is being typed in, or has a fault in it."""
        own = id_of(path)
        is_open = own in self._view.opened or f"{self._view.focus}-".startswith(f"{own}-")
        return is_open or self._has_fault(path)

    def _has_fault(self, path: KeyPath) -> bool:
        return any(at[: len(path)] == path for at, _ in self._view.faults)

    def _place_faults(self) -> None:
        """Each at its field, or else at the nearest group around it."""
        shown: dict[KeyPath, Field | Group] = {}
        groups = [self.root]
        for group in groups:
            groups += group.groups
            shown |= {group.path: group} | {it.path: it for it in group.fields}
        for path, text in self._view.faults:
            nearest = next(shown[path[:it]] for it in range(len(path), -1, -1) if path[:it] in shown)
            nearest.faults += [text] * (text not in nearest.faults)

    def _section(self, part: Part, group: Group) -> Group:
        more = f"{group.id}--more"
        is_unfolded, folded = more in self._view.opened, 0
        for key, is_common in offered(part, self._outline, self._is_defaults).items():
            child = self._outline.child(part, key)
            is_shown = is_common or child.is_given or self._is_wanted(child.path)
            is_folded = not is_shown and (_is_field(child) or key not in ALWAYS_ON_OFFER)
            folded += is_folded
            if is_folded and not is_unfolded:
                continue
            if _is_field(child):
                group.fields += (replace(it, is_extra=is_folded) for it in self._field(child, part))
            elif is_shown:
                group.groups.append(self._block(child, part, is_common))
            else:
                group.buttons.append(self._opener(child.path, self._labels.label(child.path)))
        if folded:
            label = self._words("page.less" if is_unfolded else "page.more", count=folded)
            group.more = Button(more, label, f"{label}: {group.title}", toggles=more, is_expanded=is_unfolded)
        if self._is_defaults or "line_defaults" in part.path:
            group.fields = [replace(it, is_required=False) for it in group.fields]
        return group

    def _opener(self, path: KeyPath, label: str) -> Button:
        own = id_of(path)
        return Button(f"{own}--open", capital(label), toggles=own, then=own, hint=self._labels.help(path))

    def _remover(self, path: KeyPath, name: str, then: str) -> Button:
        title = self._words("page.remove", name=name)
        return _button(path, "remove", "✕", Remove(path), title=title, then=then)

    def _field(self, part: Part, owner: Part) -> Iterator[Field]:
        field = self._fields.of(part, owner, self._inherited.text_of(part))
        if part.shape == "versions":
            for language in map(str, dict.fromkeys([*LANGUAGES, *part.children])):
                text, label = part.text_of(language), f"{field.label} ({language})"
                control = "lines" if "\n" in text else field.control
                path = (*part.path, language)
                yield replace(field, path=path, label=label, value=text, control=control, faults=[])
            return
        if not part.slot:
            field.buttons.append(self._remover(part.path, field.label, id_of(owner.path)))
        elif part.slot.kinds and (
            f"{id_of(owner.path)}--more" in self._view.opened or self._has_fault(part.path)
        ):
            first = next(iter(slots_of(part.slot.kinds[0])))
            label = self._labels.in_detail(part.path)
            field.buttons.append(
                _button(part.path, "detail", label, Put(part.path, {first: ""}), then=field.id)
            )
        yield field

    def _block(self, part: Part, owner: Part, is_common: bool) -> Group:
        labels, slot = self._labels, part.slot
        title = labels.label(part.path) if slot else str(part.path[-1])
        group = Group(part.path, title, "section" if part.shape == "section" else "list")
        group.help = labels.help(part.path)
        if not part.is_given and self._inherited.of(part):
            group.help += " " + self._words("page.as-the-line" if part.base else "page.from-defaults")
        if part.is_given and slot and slot.control == "text":
            label = self._words("page.in-short")
            group.tools.append(_button(part.path, "short", label, Put(part.path, ""), then=group.id))
        elif not is_common and not (slot and slot.is_required and not owner.base):
            group.tools.append(self._remover(part.path, title, id_of(owner.path)))
            # One that is still empty only has to be shut again.
            group.tools[-1].toggles = group.id if group.id in self._view.opened else ""
        if slot and slot.row:
            group.upload = self._upload(part, slot)
        match part.shape:
            case "section":
                self._section(part, group)
            case "list":
                self._list(part, group)
            case "by-name":
                self._by_name(part, group)
            case "pairs" if part.path[-1] == "accepted":
                self._accepted(part, group)
            case "pairs":
                self._pairs(part, group)
            case _:
                group.fields.append(Field(part.path, self._words("page.table.file"), part.text, is_wide=True))
                group.path = (*part.path, "file")
        return group

    def _upload(self, part: Part, slot: Slot) -> Upload:
        assert slot.row
        slots = [it for it in slots_of(slot.row).values() if it.is_common and not it.count]
        slots += [slots_of(ELEMENTS[0])[it] for it in ("pipe", "length")] if slot.row is Link else []
        columns = [
            self._labels.name((*part.path, it.key))
            + (f" [{self._words.unit(it.measure.unit.name)}]" if it.measure and it.measure.unit.name else "")
            for it in slots[:_MOST_COLUMNS_TOLD]
        ]
        file = part.text if part.shape == "value" else ""
        return Upload(f"{id_of(part.path)}--upload", part.path, TABLE_FILES, ", ".join(columns), file)

    def _list(self, part: Part, group: Group) -> None:
        slot, count = part.slot, len(part.children)
        is_pair = bool(slot and slot.count and slot.count.least == slot.count.most == 2 and not slot.kinds)
        for at in range(max(count, 2) if is_pair else count):
            item = part.children.get(at) or self._outline.part((*part.path, at), slot and slot.item, None)
            if item.shape == "section":
                group.groups.append(self._item(item, part, at))
                continue
            for field in self._field(item, part):
                is_end = is_pair and at < 2
                field.label = self._words(("page.lowest", "page.highest")[at]) if is_end else f"{at + 1}"
                field.label, field.help, field.is_required = f"{group.title}, {field.label}", "", False
                field.buttons = [] if is_end else [self._remover(item.path, field.label, group.id)]
                group.fields.append(field)
        _tell_help_once([it for it in group.groups if it.style == "row"])
        if not is_pair and not (slot and slot.count and count >= slot.count.most):
            group.buttons += self._adders(part, count)

    def _adders(self, items: Part, at: int) -> Iterator[Button]:
        copied = starts_with(items, self._outline)
        first, at = [Put(items.path, copied)] * bool(copied), at + len(copied)
        for it in additions(items, at, self._outline, self._labels):
            label, then = capital(self._words("page.add", name=it.name)), id_of((*items.path, at))
            button = _button(items.path, f"add-{it.key}", label, *first, Add(items.path, it.value), then=then)
            yield replace(button, opens=True)

    def _item(self, part: Part, items: Part, at: int) -> Group:
        assert part.slot and part.kind
        is_element = part.slot.kinds == ELEMENTS
        is_row = part.kind is Fitting or (part.kind.IS_ROW and part.slot.kinds != (Link,))
        title = self._labels.title(part, items)
        group = Group(part.path, title, "row" if is_row else "item")
        most = _OPEN_ROWS if is_row else _OPEN_ELEMENTS if is_element else _OPEN_SECTIONS
        is_foldable = len(items.children) > most
        is_open = not is_foldable or self._is_wanted(part.path)
        if is_foldable:
            label = self._words("page.shut" if is_open else "page.open")
            toggle = Button(f"{group.id}--fold", label, f"{label}: {title}", toggles=group.id)
            group.tools.append(replace(toggle, is_expanded=is_open))
        if is_open:
            self._section(part, group)
        else:
            texts = (it.text_in(self._words.language) for it in part.children.values())
            group.summary = " · ".join(filter(None, texts))[:120]
        if part.kind is Link and not part.gives("route") and group.more and group.more.is_expanded:
            route = self._outline.part((*part.path, "route"), slots_of(Link)["route"], None)
            group.buttons += self._adders(route, 1)
        if len(items.children) > 1:
            group.tools += self._movers(part.path, title, at, len(items.children))
        group.tools.append(self._remover(part.path, title, id_of(items.path)))
        return group

    def _movers(self, path: KeyPath, title: str, at: int, count: int) -> Iterator[Button]:
        for way, sign, to in (("up", "↑", at - 1), ("down", "↓", at + 1)):
            swap, then = Swap((*path[:-1], min(at, to))), f"{id_of((*path[:-1], to))}--{way}"
            button = _button(path, way, sign, swap, title=self._words(f"page.{way}", name=title), then=then)
            yield replace(button, is_disabled=not 0 <= to < count)

    def _by_name(self, part: Part, group: Group) -> None:
        """In a situation or an alternative: the changes to each element of the line's route."""
        route = whole_route_of(part)
        names = list(map(str, part.children))
        changed = [element_called(route, it) for it in names]
        group.help = self._words("page.by-name")
        for element in route.children.values() if route else ():
            words = (*names_of(element), self._outline.key(kind_key(element), "route"))
            name = next((it for it in words if element_called(route, it) is element), None)
            if route and not name:
                # It needs a name to go by.
                name = self._labels.free_name(element, route)
                opener = self._opener((*part.path, name), self._labels.title(element, route))
                naming = change_of(Put((*element.path, "name"), name))
                group.buttons.append(
                    replace(opener, id=f"{group.id}--name-{element.path[-1]}", changes=[naming])
                )
            elif name and element not in changed and self._is_wanted((*part.path, name)):
                names.append(name)
            elif route and name and element not in changed:
                label = name if name in names_of(element) else self._labels.title(element, route)
                group.buttons.append(self._opener((*part.path, name), label))
        for name in names:
            changes = self._outline.reach((*part.path, name))
            assert changes
            item = self._section(changes, Group(changes.path, name, "item"))
            item.tools.append(self._remover(changes.path, name, group.id))
            item.tools[-1].toggles = item.id if item.id in self._view.opened else ""
            group.groups.append(item)

    def _pairs(self, part: Part, group: Group) -> None:
        for child in part.children.values():
            group.fields += self._field(child, part)
        key = self._words("page.pair.item" if part.slot and part.slot.row else "page.pair.column")
        group.new_pair = NewPair(key, self._words("page.pair.value"))

    def _accepted(self, part: Part, group: Group) -> None:
        """Each reason stands under the title of its check."""
        words, left = self._words, list(ACCEPTABLE)
        for word, reason in part.children.items():
            id = CHECK_IDS.find(str(word))
            title = words(f"check.{id}") if id else str(word)
            remover = self._remover(reason.path, title, id_of(part.path[:-1]))
            group.fields.append(Field(reason.path, title, reason.text, is_wide=True, buttons=[remover]))
            left = [other for other in left if other != id]
        options = [Option(self._outline.spelling.term("check", id), words(f"check.{id}")) for id in left]
        options.sort(key=lambda option: option.label.casefold())
        if options:
            group.new_pair = NewPair(words("page.pair.warning"), words("page.pair.reason"), options)
