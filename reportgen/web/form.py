"""A case's outline as a form. It goes by the shape of each part, so a new key appears by itself."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

from reportgen.case.fields import CHECK_IDS
from reportgen.case.links import Link
from reportgen.case.outline import ELEMENTS
from reportgen.case.pipes import Fitting
from reportgen.editing.edits import Add, Edit, Put, Remove, Swap
from reportgen.editing.parts import Outline, Part, element_called, names_of, whole_route_of
from reportgen.editing.remedies.case_file import ACCEPTABLE
from reportgen.editing.slots import Slot, slots_of
from reportgen.language.catalogues import LANGUAGES
from reportgen.language.wording import Wording
from reportgen.reading.raw import KeyPath
from reportgen.web.changes import change_of
from reportgen.web.controls import TABLE_FILES, Button, Field, Group, NewPair, Option, Upload, id_of
from reportgen.web.fields import Fields
from reportgen.web.labels import Labels, capital
from reportgen.web.offered import ALWAYS_ON_OFFER, additions, implied_items, offered

# The items of a longer list are shut until they are opened.
_OPEN_ROWS, _OPEN_ELEMENTS, _OPEN_SECTIONS = 25, 8, 3
_MOST_COLUMNS_NAMED = 5


@dataclass
class View:
    """The form's state in the browser: the `opened` ids, the id with the `focus`, and the last faults."""

    opened: Collection[str] = ()
    focus: str = ""
    faults: Sequence[tuple[KeyPath, str]] = ()


def _button(path: KeyPath, purpose: str, label: str, *edits: Edit, title: str = "", then: str = "") -> Button:
    return Button(f"{id_of(path)}--{purpose}", label, title, list(map(change_of, edits)), then=then)


def _is_field(part: Part) -> bool:
    """Return whether the part is shown as a field. A table is a group, even if it is only a file's name."""
    return part.shape in ("value", "versions") and not (part.slot and part.slot.row)


def _show_help_once(rows: list[Group]) -> None:
    """Keep each column's help only in the first row that has that column."""
    seen: set[str] = set()
    for row in rows:
        for field in (field for field in row.fields if not field.is_extra):
            if field.label in seen:
                field.help = ""
            seen.add(field.label)


class Form:
    """Builds `root`, the group with the whole form. `defaults` are the roots of the files of defaults."""

    def __init__(
        self, outline: Outline, language: str, view: View, defaults: Sequence[Part], is_defaults: bool
    ) -> None:
        self._outline, self._view, self._is_defaults = outline, view, is_defaults
        self._words = Wording(language, outline.spelling)
        self._labels = Labels(self._words)
        self._fields = Fields(outline, self._labels, defaults)
        self.root = self._section(outline.root, Group((), self._words("page.whole")))
        self._place_faults()

    def _is_wanted(self, path: KeyPath) -> bool:
        """Return whether the part was opened, is being typed in, or has a fault in it."""
        element_id = id_of(path)
        is_open = element_id in self._view.opened or f"{self._view.focus}-".startswith(f"{element_id}-")
        return is_open or self._has_fault(path)

    def _has_fault(self, path: KeyPath) -> bool:
        return any(place[: len(path)] == path for place, _ in self._view.faults)

    def _place_faults(self) -> None:
        """Put each fault at its field, or else at the nearest group around it."""
        shown: dict[KeyPath, Field | Group] = {}
        groups = [self.root]
        for group in groups:
            groups += group.groups
            shown |= {group.path: group} | {field.path: field for field in group.fields}
        for path, text in self._view.faults:
            while path not in shown:
                path = path[:-1]
            if text not in shown[path].faults:
                shown[path].faults.append(text)

    def _section(self, part: Part, group: Group) -> Group:
        """Fill the group with the section's keys, and return it. Uncommon keys are folded under "More"."""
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
                group.fields += (replace(field, is_extra=is_folded) for field in self._fields_of(child, part))
            elif is_shown:
                group.groups.append(self._group(child, part, is_common))
            else:
                group.buttons.append(self._open_button(child.path, self._labels.label(child.path)))
        if folded:
            label = self._words("page.less" if is_unfolded else "page.more", count=folded)
            group.more = Button(more, label, f"{label}: {group.title}", toggles=more, is_expanded=is_unfolded)
        if self._is_defaults or "line_defaults" in part.path:
            group.fields = [replace(field, is_required=False) for field in group.fields]
        return group

    def _open_button(self, path: KeyPath, label: str) -> Button:
        target, hint = id_of(path), self._labels.help(path)
        return Button(f"{target}--open", capital(label), toggles=target, then=target, hint=hint)

    def _remove_button(self, path: KeyPath, name: str, then: str) -> Button:
        title = self._words("page.remove", name=name)
        return _button(path, "remove", "✕", Remove(path), title=title, then=then)

    def _fields_of(self, part: Part, owner: Part) -> Iterator[Field]:
        """Yield the part's field, or one for each language of a text that has versions."""
        field = self._fields.of(part, owner)
        if part.shape == "versions":
            for language in map(str, dict.fromkeys([*LANGUAGES, *part.children])):
                text, label = part.text_of(language), f"{field.label} ({language})"
                control = "lines" if "\n" in text else field.control
                path = (*part.path, language)
                yield replace(field, path=path, label=label, value=text, control=control, faults=[])
            return
        is_unfolded = f"{id_of(owner.path)}--more" in self._view.opened
        if not part.slot:
            field.buttons.append(self._remove_button(part.path, field.label, id_of(owner.path)))
        elif part.slot.kinds and (is_unfolded or self._has_fault(part.path)):
            # This key takes either a word or keys of its own, and the button switches to those.
            edit = Put(part.path, {next(iter(slots_of(part.slot.kinds[0]))): ""})
            label = self._labels.page_text("in-detail", part.path) or field.label
            field.buttons.append(_button(part.path, "detail", label, edit, then=field.id))
        yield field

    def _group(self, part: Part, owner: Part, is_common: bool) -> Group:
        labels, slot = self._labels, part.slot
        title = labels.label(part.path) if slot else str(part.path[-1])
        group = Group(part.path, title, "section" if part.shape == "section" else "list")
        group.help = labels.help(part.path)
        if not part.is_given and (part.base or self._fields.from_defaults(part.path)):
            group.help += " " + self._words("page.as-the-line" if part.base else "page.from-defaults")
        if part.is_given and slot and slot.control == "text":
            label = self._words("page.in-short")
            group.tools.append(_button(part.path, "short", label, Put(part.path, ""), then=group.id))
        elif not is_common and not (slot and slot.is_required and not owner.base):
            group.tools.append(self._remove_button(part.path, title, id_of(owner.path)))
            # A group that is still empty only has to be shut again.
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
                for child in part.children.values():
                    group.fields += self._fields_of(child, part)
                key = self._words("page.pair.item" if part.slot and part.slot.row else "page.pair.column")
                group.new_pair = NewPair(key, self._words("page.pair.value"))
            case _:
                group.fields.append(Field(part.path, self._words("page.table.file"), part.text, is_wide=True))
                group.path = (*part.path, "file")
        return group

    def _upload(self, part: Part, slot: Slot) -> Upload:
        assert slot.row
        cells = [cell for cell in slots_of(slot.row).values() if cell.is_common and not cell.count]
        if slot.row is Link:
            cells += [slots_of(ELEMENTS[0])[key] for key in ("pipe", "length")]
        columns = []
        for cell in cells[:_MOST_COLUMNS_NAMED]:
            name, unit = self._labels.name((*part.path, cell.key)), cell.measure and cell.measure.unit.name
            columns.append(f"{name} [{self._words.unit(unit)}]" if unit else name)
        file = part.text if part.shape == "value" else ""
        return Upload(f"{id_of(part.path)}--upload", part.path, TABLE_FILES, ", ".join(columns), file)

    def _list(self, part: Part, group: Group) -> None:
        slot, count = part.slot, len(part.children)
        is_range = part.is_pair and not (slot and slot.kinds)
        for index in range(max(count, 2) if is_range else count):
            item = self._outline.child(part, index)
            if item.shape == "section":
                group.groups.append(self._item(item, part, index))
                continue
            for field in self._fields_of(item, part):
                is_end = is_range and index < 2
                position = self._words(("page.lowest", "page.highest")[index]) if is_end else index + 1
                field.label, field.help, field.is_required = f"{group.title}, {position}", "", False
                field.buttons = [] if is_end else [self._remove_button(item.path, field.label, group.id)]
                group.fields.append(field)
        _show_help_once([row for row in group.groups if row.style == "row"])
        if not is_range and not (slot and slot.count and count >= slot.count.most):
            group.buttons += self._add_buttons(part, count)

    def _add_buttons(self, items: Part, index: int) -> Iterator[Button]:
        implied = implied_items(items, self._fields.from_defaults(items.path), self._outline)
        write_out = [Put(items.path, implied)] if implied else []
        index += len(implied)
        then = id_of((*items.path, index))
        for key, name, value in additions(items, index, self._outline, self._labels):
            label = capital(self._words("page.add", name=name))
            button = _button(items.path, f"add-{key}", label, *write_out, Add(items.path, value), then=then)
            yield replace(button, opens=True)

    def _item(self, part: Part, items: Part, index: int) -> Group:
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
            texts = (child.text_in(self._words.language) for child in part.children.values())
            group.summary = " · ".join(filter(None, texts))[:120]
        if part.kind is Link and not part.gives("route") and group.more and group.more.is_expanded:
            route = self._outline.part((*part.path, "route"), slots_of(Link)["route"], None)
            group.buttons += self._add_buttons(route, 1)
        if len(items.children) > 1:
            group.tools += self._move_buttons(part.path, title, index, len(items.children))
        group.tools.append(self._remove_button(part.path, title, id_of(items.path)))
        return group

    def _move_buttons(self, path: KeyPath, title: str, index: int, count: int) -> Iterator[Button]:
        for way, sign, to in (("up", "↑", index - 1), ("down", "↓", index + 1)):
            swap, then = Swap((*path[:-1], min(index, to))), f"{id_of((*path[:-1], to))}--{way}"
            button = _button(path, way, sign, swap, title=self._words(f"page.{way}", name=title), then=then)
            yield replace(button, is_disabled=not 0 <= to < count)

    def _by_name(self, part: Part, group: Group) -> None:
        """Fill the group with the changes that a situation or an alternative makes to its line's elements."""
        route = whole_route_of(part)
        names = list(map(str, part.children))
        group.help = self._words("page.by-name")
        if route:
            names += self._offer_elements(part, route, group)
        for name in names:
            changes = self._outline.child(part, name)
            item = self._section(changes, Group(changes.path, name, "item"))
            item.tools.append(self._remove_button(changes.path, name, group.id))
            item.tools[-1].toggles = item.id if item.id in self._view.opened else ""
            group.groups.append(item)

    def _offer_elements(self, part: Part, route: Part, group: Group) -> list[str]:
        """Add a button for each element that is not changed yet, and return the names of those opened."""
        changed = [element_called(route, str(name)) for name in part.children]
        opened = []
        for element in route.children.values():
            title = self._labels.title(element, route)
            name = self._outline.name_in(route, element)
            if not name:
                # The element cannot be changed until it has a name, so its button gives it one.
                name = self._labels.free_name(element, route)
                button = self._open_button((*part.path, name), title)
                button.id = f"{group.id}--name-{element.path[-1]}"
                button.changes = [change_of(Put((*element.path, "name"), name))]
                group.buttons.append(button)
            elif element in changed:
                continue
            elif self._is_wanted((*part.path, name)):
                opened.append(name)
            else:
                label = name if name in names_of(element) else title
                group.buttons.append(self._open_button((*part.path, name), label))
        return opened

    def _accepted(self, part: Part, group: Group) -> None:
        """Fill the group with the accepted warnings: each reason stands under the title of its check."""
        words, left = self._words, list(ACCEPTABLE)
        for word, reason in part.children.items():
            id = CHECK_IDS.find(str(word))
            title = words(f"check.{id}") if id else str(word)
            remover = self._remove_button(reason.path, title, id_of(part.path[:-1]))
            group.fields.append(Field(reason.path, title, reason.text, is_wide=True, buttons=[remover]))
            left = [other for other in left if other != id]
        options = [Option(self._outline.spelling.term("check", id), words(f"check.{id}")) for id in left]
        options.sort(key=lambda option: option.label.casefold())
        if options:
            group.new_pair = NewPair(words("page.pair.warning"), words("page.pair.reason"), options)
