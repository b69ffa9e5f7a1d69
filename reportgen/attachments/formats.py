"""Writes YAML, CSV, workbooks and GPX tracks. The same content gives the same bytes."""

import csv
import datetime
import io
import re
import unicodedata
import zipfile
from collections.abc import Iterable, Mapping, Sequence
from itertools import chain
from typing import Any
from xml.sax.saxutils import escape, quoteattr

import yaml

from reportgen.reading.raw import Keys
from reportgen.reading.yaml_reader import NOTHING, is_fragile

Rows = Sequence[Sequence[str]]

_NUMBER = re.compile(r"-?(?:0|[1-9]\d{0,8})(?:\.\d*[1-9])?")
_UNDATED = datetime.datetime(2000, 1, 1)
# A column is at most this many characters wide.
_WIDEST = 50
_TEXT, _LIST, _MAPPING = (f"tag:yaml.org,2002:{name}" for name in ("str", "seq", "map"))
# A list or mapping of at most this many characters goes on one line, between brackets.
_SHORT = 90
# A part of this many characters that stands in several places is written once.
_WORTH_AN_ALIAS = 1000


def csv_of(rows: Rows, delimiter: str) -> bytes:
    csv.writer(text := io.StringIO(), delimiter=delimiter, lineterminator="\n").writerows(rows)
    # Excel needs the mark to take it for UTF-8.
    return text.getvalue().encode("utf-8" if text.getvalue().isascii() else "utf-8-sig")


def workbook_of(sheets: Mapping[str, Rows], with_numbers: bool) -> bytes:
    from openpyxl import Workbook

    workbook = Workbook()
    workbook.remove(workbook.active)
    for title, rows in sheets.items():
        sheet = workbook.create_sheet(title)
        for number, row in enumerate(rows, 1):
            for index, text in enumerate(row, 1):
                if not text:
                    continue
                cell = sheet.cell(number, index)
                if with_numbers and _NUMBER.fullmatch(text):
                    cell.value = float(text) if "." in text else int(text)
                else:
                    cell.value, cell.data_type = text, "s"
                column = sheet.column_dimensions[cell.column_letter]
                column.width = max(column.width, min(len(text) + 2, _WIDEST))
    about = workbook.properties
    about.creator, about.created, about.modified = "reportgen", _UNDATED, _UNDATED
    return packed(workbook)


def packed(workbook: Any) -> bytes:
    """Return the bytes of the workbook, without the times at which it was saved."""
    from openpyxl.writer.excel import ExcelWriter

    ExcelWriter(workbook, zipfile.ZipFile(dated := io.BytesIO(), "w")).save()
    with zipfile.ZipFile(dated) as source, zipfile.ZipFile(undated := io.BytesIO(), "w") as archive:
        for name in source.namelist():
            archive.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return undated.getvalue()


def gpx_of(tracks: Mapping[str, Iterable[Sequence[str]]]) -> bytes:
    """Return the named tracks as GPX. Each point is a latitude, a longitude and an elevation."""
    lines = [
        '<?xml version="1.0" encoding="UTF-8"?>',
        '<gpx version="1.1" creator="reportgen" xmlns="http://www.topografix.com/GPX/1/1">',
    ]
    for name, points in tracks.items():
        lines.append(f"<trk>{name and f'<name>{escape(name)}</name>'}<trkseg>")
        for latitude, longitude, elevation in points:
            height = elevation and f"<ele>{escape(elevation)}</ele>"
            lines.append(f"<trkpt lat={quoteattr(latitude)} lon={quoteattr(longitude)}>{height}</trkpt>")
        lines.append("</trkseg></trk>")
    return "\n".join([*lines, "</gpx>\n"]).encode()


class _Dumper(yaml.SafeDumper):
    def resolve(self, kind: Any, value: Any, implicit: Any) -> str:
        """Tag every scalar as text, as the reader does, so that `no` and `0110` need no quotes."""
        return {yaml.SequenceNode: _LIST, yaml.MappingNode: _MAPPING}.get(kind, _TEXT)

    def increase_indent(self, flow: bool = False, indentless: bool = False) -> None:
        super().increase_indent(flow, False)

    def write_double_quoted(self, text: str, split: bool = True) -> None:
        # An accent would join the letter of an escape before it.
        self.allow_unicode = not is_fragile(text) and not any(map(unicodedata.combining, text))
        super().write_double_quoted(text, split)
        self.allow_unicode = True


def yaml_of(document: Keys) -> bytes:
    """Return YAML that reads as the same raw values, without comments or the names of anchors."""
    large: dict[int, tuple[Any, int]] = {}

    def node_of(value: Any) -> tuple[Any, int]:
        """Return the YAML node, and about how many characters it takes."""
        if id(value) in large:
            return large[id(value)]
        node: Any
        if isinstance(value, str):
            needs_quotes = is_fragile(value) or (value and value in NOTHING)
            style = '"' if needs_quotes else "|" if "\n" in value else None
            node, size = yaml.ScalarNode(_TEXT, str(value), style=style), len(value) + _SHORT * (style == "|")
        else:
            parts = value
            if isinstance(value, Keys):
                # A level that the file left out gets the language of its keys.
                pairs = ((value.written.get(key) or document.style.key(key), value[key]) for key in value)
                parts = list(chain(*pairs))
            children = list(map(node_of, parts))
            nodes, size = [child for child, _ in children], sum(length + 2 for _, length in children)
            if isinstance(value, Keys):
                node = yaml.MappingNode(_MAPPING, list(zip(nodes[::2], nodes[1::2], strict=True)))
            else:
                node = yaml.SequenceNode(_LIST, nodes)
            is_flat = all(isinstance(part, str) and "," not in part for part in parts)
            node.flow_style = is_flat and size <= _SHORT
        if size >= _WORTH_AN_ALIAS:
            large[id(value)] = node, size
        return node, size

    root, _ = node_of(document)
    root.flow_style = False
    text: str = yaml.serialize(root, Dumper=_Dumper, allow_unicode=True, width=1_000_000)
    return text.encode()
