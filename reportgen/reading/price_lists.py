"""Makes sure that the column read from a price list has the client's prices, in euros and without VAT."""

import math
import re
from collections.abc import Iterable, Iterator

from reportgen.grouping import grouped
from reportgen.message_types import Detail
from reportgen.messages import some, spans
from reportgen.reading import price_names
from reportgen.reading.files import Notes, UnusedColumns
from reportgen.reading.grid import Grid, Row, cell_at
from reportgen.reading.headers import Column, Header, Location
from reportgen.reading.numbers import WITHOUT_VAT, as_written, self_contained
from reportgen.reading.price_names import PriceBasis, price_basis
from reportgen.reading.raw import Scalar, refuse
from reportgen.reading.records import Record
from reportgen.units import find_unit

# In English and German, a gross price can also be the net price with one of these rates of VAT.
_VAT_RATES = (0.06, 0.09, 0.19, 0.20, 0.21)
_COUNT = re.compile(r"\d{1,9}")
_YES = ("ja", "j", "yes", "y", "x", "true", "waar")


def sheets_to_read(grids: list[Grid], locations: list[Location], notes: Notes) -> list[Location]:
    """Return the sheets with the client's prices, and name the others. A note on those may hold for all."""

    def has_purchase_prices(location: Location) -> bool:
        is_net = price_basis(location.header.of("price")[0].header) is PriceBasis.NET
        return is_net or bool(price_names.PURCHASE_SHEET.search(location.grid.sheet))

    used = [location for location in locations if not has_purchase_prices(location)] or locations
    if purchases := [location.grid.sheet for location in locations if location not in used]:
        notes.remark("input.purchase-sheets", Detail, sheets=some(purchases))
    with_prices = {location.grid.sheet for location in locations}
    others = [grid for grid in grids if grid.top and not grid.is_hidden and grid.sheet not in with_prices]
    for grid in others:
        titles = (row for row in grid.visible(grid.top) if len(set(row.cells) - {""}) == 1)
        _refuse_notes(grid, titles, used[0].header)
    if others:
        notes.remark("input.sheets-without-prices", Detail, sheets=some([grid.sheet for grid in others]))
    return used


def check_prices(location: Location, records: list[Record], notes: Notes) -> None:
    """Refuse a sheet whose prices can be understood in two ways, and say which column was used."""
    grid, start, header = location
    titles = [Row(header.number, [grid.sheet]), *grid.comments, *grid.visible(grid.top[:start])]
    _refuse_notes(grid, [*titles, *_notes_in(records)], header)
    _refuse_change_of_basis(grid, header, records)
    for record in records:
        if record.keys["price"] == record.keys["item"]:
            # This is a heading or a footnote that is merged over the columns.
            _clear_price(record)
    for priced in grouped(filter(_has_price, records), lambda record: record.block.header).values():
        _refuse_purchase_prices(grid, priced)
        _refuse_pack_sizes(grid, priced)
        _remark_on_columns(priced, notes)
        _clear_other_currencies(priced, notes)
        for record in priced:
            _apply_header_to_pack(record)


def _refuse_notes(grid: Grid, texts: Iterable[Row], header: Header) -> None:
    """Refuse a note on VAT, another currency or a pack, unless the header settles that."""
    column = header.of("price")[0]
    says_no_vat, says_euros = WITHOUT_VAT.search(column.header), find_unit(column.unit)
    says_per_what = header.of("unit", "length") or price_names.PER_METRE.search(column.header)
    for number, cells in texts:
        text = " ".join(" ".join(dict.fromkeys(cells)).split())[:500]
        values = {"text": text[:120], "column": column.header}
        if not says_no_vat and price_names.INCLUDES_VAT.search(text):
            raise refuse("input.list-with-vat", grid.place(number), **values)
        if not says_euros and price_names.OTHER_CURRENCY.search(text):
            raise refuse("input.list-in-currency", grid.place(number), **values)
        if not says_per_what and _counts_several(price_names.PER_PACK, text):
            raise refuse("input.pack-or-piece", grid.place(number), **values)


def _refuse_change_of_basis(grid: Grid, header: Header, records: list[Record]) -> None:
    """Refuse a sheet in which a later header or heading turns gross prices into net ones, or back."""
    first = header.of("price")[0].header
    for record in records:
        cell = record.keys["price"]
        is_heading = price_basis(cell) is not PriceBasis.PLAIN and price_names.is_price_name(cell)
        name = cell if is_heading else _price_column(record).header
        if (price_basis(name) is PriceBasis.NET) != (price_basis(first) is PriceBasis.NET):
            number = record.number if is_heading else record.block.header.number
            raise refuse("input.basis-changes", grid.place(number), first=first, second=str(name))


def _counts_several(pattern: re.Pattern[str], text: str) -> bool:
    return any(int(count) > 1 for count in pattern.findall(text))


def _has_price(record: Record) -> bool:
    return bool(record.value("price"))


def _clear_price(record: Record) -> None:
    record.keys["price"] = Scalar("", record.keys["price"].place)


def _price_column(record: Record) -> Column:
    return next(column for column in record.columns if column.key == "price")


def _unread(record: Record) -> dict[int, str]:
    """Return the names of the columns that are not read, by their index."""
    read = {column.index for column in record.columns}
    return {index: name for index, name in enumerate(record.block.header.names) if index not in read}


def _format_text(record: Record) -> str:
    """Return the text that a workbook's number format shows with the price."""
    return getattr(cell_at(record.cells, _price_column(record).index), "unit", "")


def _notes_in(records: list[Record]) -> Iterator[Row]:
    """Yield the headings and footnotes among the rows, and whatever is said on VAT beside a price."""
    for record in records:
        if _has_price(record):
            cells = ((name, cell_at(record.cells, index)) for index, name in _unread(record).items())
            # A "yes" says what the name of its column says.
            texts = [name if cell.lower() in _YES else cell for name, cell in cells]
            if on_vat := list(filter(price_names.INCLUDES_VAT.search, [*texts, _format_text(record)])):
                yield Row(record.number, on_vat)
        # A cell such as £14.25 is no note, and is refused as a price.
        elif not re.match(r"\W\s?\d", record.keys["price"]):
            yield Row(record.number, record.cells)


def _number_in(record: Record, index: int) -> float:
    written = as_written(cell_at(record.cells, index), record.keys["price"].decimal_sign)
    return written.number if written else 0.0


def _refuse_purchase_prices(grid: Grid, priced: list[Record]) -> None:
    """Refuse a column that may as well hold what the contractor pays, or prices with VAT."""
    used = _price_column(priced[0])
    basis, place = price_basis(used.header), grid.place(priced[0].block.header.number)
    for index, name in _unread(priced[0]).items():
        other = price_basis(name)
        if not price_names.is_price_name(name) or price_names.INCLUDES_VAT.search(name):
            continue
        pairs = [(_number_in(record, used.index), _number_in(record, index)) for record in priced]
        pairs = [(price, beside) for price, beside in pairs if beside]
        if not pairs or all(price == beside for price, beside in pairs):
            continue
        if basis is PriceBasis.NET or (basis, other) == (PriceBasis.PLAIN, PriceBasis.GROSS):
            raise refuse("input.may-be-purchase-price", place, column=used.header, other=name)
        if (basis, other) == (PriceBasis.GROSS, PriceBasis.NET) and _differ_by_vat(pairs):
            raise refuse("input.gross-may-be-with-vat", place, column=used.header, other=name)


def _differ_by_vat(pairs: list[tuple[float, float]]) -> bool:
    def differ_by(rate: float) -> bool:
        return all(math.isclose(gross, net * (1 + rate), abs_tol=0.011) for gross, net in pairs)

    return any(map(differ_by, _VAT_RATES))


def _refuse_pack_sizes(grid: Grid, priced: list[Record]) -> None:
    """Refuse a pack that stands outside the `unit`, since the price may be that of the pack or of one."""
    used = _price_column(priced[0])
    if price_names.PER_METRE.search(used.header):
        return
    is_per_piece = price_names.PER_PIECE.search(used.header)
    for index, name in {**_unread(priced[0]), used.index: used.header}.items():
        is_pack_column = price_names.PACK_COLUMN.fullmatch(name.strip(" ."))
        for record in priced:
            text = _format_text(record) if index == used.index else cell_at(record.cells, index).strip()
            is_pack = _counts_several(_COUNT if is_pack_column else price_names.PER_PACK, text)
            # A length of pipe is a piece too.
            if is_pack and (not is_per_piece or price_names.LENGTH.search(text)):
                raise refuse("input.pack-or-piece", grid.place(record.number, index, name), text=text[:120])


def _remark_on_columns(priced: list[Record], notes: Notes) -> None:
    unread = _unread(priced[0]).items()
    others = [name or index + 1 for index, name in unread if any(cell_at(row.cells, index) for row in priced)]
    code = "input.price-column-of-several" if others else "input.price-column"
    notes.remark(code, UnusedColumns, column=_price_column(priced[0]).header, others=some(others))


def _clear_other_currencies(priced: list[Record], notes: Notes) -> None:
    """Empty each price that a column or its cell's format gives another currency than the euro."""
    unread = _unread(priced[0]).items()
    indexes = [index for index, name in unread if price_names.CURRENCY_COLUMN.fullmatch(name.strip("."))]
    currencies = {}
    for record in priced:
        shown = price_names.OTHER_CURRENCY.findall(_format_text(record))
        named = (cell_at(record.cells, index).strip() for index in indexes)
        others = [name for name in (*shown, *named) if name and not name.lower().startswith(("€", "eur"))]
        if others:
            currencies[record.number] = others[0][:20]
            _clear_price(record)
    if currencies:
        names = some(sorted(set(currencies.values())))
        notes.remark("input.other-currency", Detail, rows=spans(currencies), currencies=names)


def _apply_header_to_pack(record: Record) -> None:
    """Rewrite a row's `unit` and `length` so that they mean the same without their headers."""
    keys, header = record.keys, _price_column(record).header
    unit, length = (keys.get(key, "") for key in ("unit", "length"))
    is_pack = bool(re.search(r"\d", unit))
    if price_names.PER_METRE.search(header):
        unit, length = "m" if is_pack else unit, ""
    elif price_names.PER_PIECE.search(header) and is_pack and not price_names.LENGTH.search(unit):
        unit = ""
    for key, text in (("unit", unit), ("length", length and self_contained(length))):
        if key in keys:
            keys[key] = Scalar(text, keys[key].place, keys[key].unit)
