"""Cases around one table file, and what was read from it."""

import openpyxl

from reportgen import load_case
from tests.support import document, line, pipe, write

RATES = (5, 10, 20, 50, 100, 200)
CURVE = [(0, 40), (30, 37.5), (60, 30), (90, 17.5)]


def sweep(consistency=3.0, rates=RATES):
    return [(rate, round(consistency * rate**0.45, 3)) for rate in rates]


def slower(ratio):
    return [(round(flow * ratio, 1), round(head * ratio**2, 2)) for flow, head in CURVE]


def rows(points, form="{};{}"):
    return "".join(form.format(*point) + "\n" for point in points)


def workbook(*lines, title="Sheet"):
    book = openpyxl.Workbook()
    book.active.title = title
    for cells in lines:
        book.active.append(cells)
    return book


def case(folder, kind, content, **keys):
    """`content` is text, bytes or a workbook. `keys` stand beside the file's name."""
    name = "table.xlsx" if isinstance(content, openpyxl.Workbook) else "table.csv"
    if isinstance(content, openpyxl.Workbook):
        content.save(folder / name)
    else:
        (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    flow = {"flow": "40 m3/h"}
    fluid = {"density": "1020 kg/m3", **keys}
    lines = {
        "rheogram": line(pipe(), fluid={"type": "rheogram", "points": name, **fluid}, **flow),
        "slurries": line(
            pipe(), fluid={"type": "slurry-table", "table": name, "dry_matter": "7 %", **fluid}, **flow
        ),
        "curve": line({"pump": "centrifugal", "curve": name, **keys}, pipe()),
        "profile": line({"pipe": "PVC 125 PN10", "profile": name, **keys}, **flow),
        "log": line(pipe(), measurements=name, **flow, **keys),
    }
    return write(folder / "case.yaml", document(lines[kind] | {"brief": True}))


def read(folder, kind, content, **keys):
    """The pairs in the units of the samples above, and the values of the remarks by their code."""
    loaded = load_case(case(folder, kind, content, **keys))
    (loaded_line,) = loaded.lines
    pairs = {
        "rheogram": lambda: [(point.shear_rate, point.stress) for point in loaded_line.fluid.points],
        "slurries": lambda: [(100 * row.dry_matter, row.viscosity) for row in loaded_line.fluid.table],
        "curve": lambda: [(point.flow * 3600, point.metres) for point in loaded_line.route[0].curve],
        "profile": lambda: [(point.distance, point.elevation) for point in loaded_line.route[0].profile],
        "log": lambda: [
            (reading.flow * 3600, reading.pressure / 1e5) for reading in loaded_line.measurements
        ],
    }[kind]()
    remarks = {
        getattr(remark.values.get("reason"), "code", remark.code).rpartition(".")[2]: remark.values
        for remark in loaded.origin.remarks
    }
    return [(round(x, 3), round(y, 3)) for x, y in pairs], remarks
