"""A table file as rows in the case."""

import pytest

from reportgen.editing.edits import Put, edited
from reportgen.editing.tables import rows_of, table_of
from reportgen.reading.files import Reader
from tests.editing.support import loaded, outline
from tests.support import ROOT, SHIPPED, document, line, network, node, pipe, tank, write


def taken_in(path):
    """The text with the rows of each table that can do without its file, and those rows."""
    case, tables = outline(path.read_text(encoding="utf-8")), []
    for part in [part for part in case.root.walk() if part.slot and part.slot.row and part.text]:
        owner, key = case.root.find(part.path[:-1]), part.path[-1]
        if rows := rows_of(table_of(owner, key, part.text, path, Reader()), owner, key):
            case = edited(case, [Put(part.path, rows)])
            tables.append(rows)
    assert dict(loaded(case.source.text, path)) == dict(loaded(path.read_text(encoding="utf-8"), path))
    return tables


@pytest.mark.parametrize(("name", "sizes"), [("barn-water", [11, 11]), ("quotation", [11]), ("pig-farm", [])])
def test_the_shipped_tables(name, sizes):
    assert list(map(len, taken_in(next(path for path in SHIPPED if path.stem == name)))) == sizes


def test_exports_are_taken_in_only_if_nothing_is_lost():
    examples = [
        path for path in ROOT.glob("tests/reading/examples/*.yaml") if path.stem != "uncalculated-formulas"
    ]
    taken = {path.stem for path in examples if taken_in(path)}
    assert "dyne" in taken and not taken & {"two-speeds", "two-temperatures", "logger-pump-off"}


@pytest.mark.parametrize(
    ("table", "prices"),
    [
        ("artikel;prijs\nA;1.250,00\nB;1,250\nKop;op aanvraag\n", [1250, 1.25, None]),
        ("artikel;prijs\nA;€ 1.250\nB;€ 2,50\nC;1.250,-\nD;3,50 excl. btw\n", [1250, 2.5, 1250, 3.5]),
        ('item,price [EUR/m]\nA,"1,250"\nB,2.125\nC,2.5\n', [1250, 2.125, 2.5]),
    ],
)
def test_a_figure_keeps_the_reading_that_its_column_gave_it(tmp_path, table, prices):
    write(tmp_path / "t.csv", table)
    path = write(tmp_path / "case.yaml", document(line(pipe(), flow="5 l/s"), prices="t.csv"))
    assert taken_in(path) and [row.price for row in loaded(path.read_text(), path).prices] == prices


@pytest.mark.parametrize(
    ("table", "count"),
    [
        (
            "van;naar;lengte [m];binnendiameter [mm];ruwheid [mm];zeta;hulpstukken\n"
            "R;A;1.200;99,5;0,1;2,5;2 bochten\n",
            1,
        ),
        ("from,to,pipe,length [m],fittings\nR,A,PVC 110,12.5,watermeter; exit\n", 1),
        ("from,to,pipe,length [m],profile\nR,A,PVC 110,100,hill.csv\n", 0),
    ],
)
def test_links(tmp_path, table, count):
    write(tmp_path / "tables" / "t.csv", table)
    write(tmp_path / "tables" / "hill.csv", "distance [m],elevation [m]\n0,0\n50,1\n100,0\n")
    net = network([tank(pressure="3 bar"), node("A", demand="1 l/s")], "tables/t.csv")
    assert len(taken_in(write(tmp_path / "case.yaml", document(networks=[net])))) == count
