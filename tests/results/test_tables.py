import math

import pytest

from tests.support import CATTLE, DRAIN, LOBE, SHIPPED, line, pipe, results, shipped

NAMES = ["lines", "pipes", "fittings", "pumps", "checks", "steps", "parts", "drains"]


def rows_of(document):
    lines, networks, drains = document["lines"], document["networks"], document["drains"]
    pipes = [each for it in lines + [link for it in networks for link in it["links"]] for each in it["pipes"]]
    uses = [use for it in networks for use in it["situations"] or [it]]
    rows = {
        "lines": [line | line["fluid"] | (line["energy"] or {}) for line in lines],
        "pipes": pipes,
        "fittings": [fitting for each in pipes for fitting in each["fittings"]],
        "pumps": [pump for each in lines + networks for pump in each["pumps"]],
        "checks": [check for each in lines + networks + drains for check in each["checks"]],
        "steps": [step for each in lines + networks + drains for step in each["steps"]],
        "parts": document["parts"],
        "drains": drains,
    }
    if networks:
        rows["networks"] = [it | it["fluid"] | (it["energy"] or {}) for it in networks]
        rows |= {key: [each for use in uses for each in use[key]] for key in ("nodes", "links")}
    return rows


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_the_tables_hold_every_single_value_of_the_json(path):
    tables = shipped(path).tables()
    assert list(tables) == NAMES + ["networks", "nodes", "links"] * bool(shipped(path).networks)
    for name, expected in rows_of(shipped(path).to_dict()).items():
        for row, fields in zip(tables[name].to_dict("records"), expected, strict=True):
            single = {key: value for key, value in fields.items() if isinstance(value, str | float | int)}
            assert {key: row[key] for key in single} == single
            assert all(math.isnan(row[key]) for key in row if key in fields and fields[key] is None)


def test_a_column_keeps_its_type_when_it_is_empty_or_unknown():
    full, bare = shipped("whole-farm").tables(), results(line(pipe(), flow="1 l/s", checks=False)).tables()
    assert [name for name in NAMES if bare[name].empty] == ["fittings", "pumps", "checks", "parts", "drains"]
    assert all(full[name].dtypes.equals(bare[name].dtypes) for name in NAMES)
    assert full["parts"]["price"].dtype == float and full["parts"]["price"].isna().all()


def test_rows_name_what_they_belong_to():
    route = LOBE, pipe(fittings=["inlet"]), pipe("50 m", fittings=["gate-valve", "exit"])
    tables = results(line(*route, name="A"), line(*route, name="B", fluid=CATTLE), drains=[DRAIN]).tables()
    joined = tables["fittings"].merge(tables["pipes"], on=["line", "pipe_number"])
    assert joined[joined["line"] == "B"][["type", "length"]].values.tolist() == [
        ["inlet", 100],
        ["gate-valve", 50],
        ["exit", 50],
    ]
    checks = tables["checks"]
    assert checks[checks["line"].isna()][["drain", "id"]].values.tolist() == [["New", "drain-capacity"]]


def test_lines_of_one_name_are_told_apart_by_number():
    tables = results(line(LOBE, pipe("10 m")), line(LOBE, pipe("20 m"))).tables()
    joined = tables["pipes"].merge(tables["lines"], on="line_number")
    assert joined[["line_number", "length"]].values.tolist() == [[1, 10], [2, 20]]
