"""The released functions, errors, commands, flags and exit codes."""

import inspect
import json

import pytest
import typer

import reportgen
from reportgen.cli import app
from tests.support import RELEASED, cli, document, line, pipe, write


class Released:
    def load_case(path): ...
    def calculate(case): ...
    def render_html(results, language=None, templates=None): ...
    def render_pdf(results, language=None, templates=None): ...
    def render_xlsx(results, language=None): ...
    def build(
        paths,
        output="output",
        *,
        language=None,
        formats=("html", "pdf"),
        templates=None,
        jobs=None,
        force=False,
        timeout=600,
    ): ...


SIGNATURES = {name: member for name, member in vars(Released).items() if inspect.isfunction(member)}
ERRORS = ("BuildError", "CalculationError", "CaseError", "RenderError")
COMMAND_LINES = [
    (
        "build a b",
        {
            "lang": None,
            "formats": "html,pdf",
            "force": False,
            "strict": False,
            "watch": False,
            "timeout": 600,
        },
    ),
    ("build a", {"output": "output", "templates": None, "jobs": None}),
    ("build a -o x -j 2 --lang both", {"output": "x", "jobs": 2, "lang": "both"}),
    ("build a --output x --jobs 2 --lang nl", {"output": "x", "jobs": 2, "lang": "nl"}),
    ("build a --format html --templates x --timeout 5", {"formats": "html", "templates": "x", "timeout": 5}),
    ("build a --force --strict --watch --lang en", {"force": True, "strict": True, "watch": True}),
    ("calc a", {"as_json": False, "lang": None}),
    ("calc a --json --lang en", {"as_json": True, "lang": "en"}),
    ("new a", {"lang": "nl", "kind": "slurry"}),
    *(
        (f"new a --lang en --kind {kind}", {"kind": kind})
        for kind in ("slurry", "drag-hose", "quotation", "water", "network", "sewer", "gas", "drain")
    ),
    *(
        (f"list {subject} --lang nl", {"subject": subject})
        for subject in ("slurries", "pipes", "fittings", "keys")
    ),
    ("schema", {}),
    ("serve a --port 8000 --no-browser", {"folder": "a", "port": 8000, "no_browser": True}),
    ("compare a b --json --lang en", {"before": "a", "after": "b", "as_json": True, "lang": "en"}),
    ("export a --epanet b --name c --situation d", {"epanet": "b", "name": "c", "situation": "d"}),
]
BURSTS = document(line(pipe(), flow="30 m3/h", outlet_pressure="12 bar"))
CHOKED = document(
    line(
        pipe("900 m", "PVC 63 PN10"),
        flow="900 m3/h",
        fluid={"type": "gas", "gas": "air"},
        inlet_pressure="0 bar",
    )
)


def test_the_public_names_stay():
    assert {*SIGNATURES, *ERRORS, "ReportgenError", "__version__"} <= set(reportgen.__all__)
    assert all(issubclass(getattr(reportgen, name), reportgen.ReportgenError) for name in ERRORS)


@pytest.mark.parametrize("name", SIGNATURES)
def test_a_function_takes_its_arguments_as_before(name):
    before, now = (
        [
            (parameter.name, parameter.kind, parameter.default)
            for parameter in inspect.signature(function).parameters.values()
        ]
        for function in (SIGNATURES[name], getattr(reportgen, name))
    )
    assert now[: len(before)] == before
    assert all(default is not inspect.Parameter.empty for _, _, default in now[len(before) :])


@pytest.mark.parametrize(
    ("case", "error", "field", "value"),
    [
        (document(line(pipe("100"), flow="1 l/s")), reportgen.CaseError, "lines[0].route[0].length", "100"),
        (CHOKED, reportgen.CalculationError, "lines[0].name", "Line"),
    ],
)
def test_an_error_has_its_faults(tmp_path, case, error, field, value):
    path = write(tmp_path / "case.yaml", case)
    with pytest.raises(error) as caught:
        reportgen.calculate(reportgen.load_case(path))
    (fault,) = caught.value.faults
    assert (fault.file, fault.column, fault.field, fault.value) == (str(path), None, field, value)
    assert value in path.read_text().splitlines()[fault.line - 1]


@pytest.mark.parametrize(("typed", "meant"), COMMAND_LINES, ids=[typed for typed, _ in COMMAND_LINES])
def test_a_command_line_means_the_same(typed, meant):
    name, *arguments = typed.split()
    understood = typer.main.get_command(app).commands[name].make_context(name, arguments).params
    actual = {key: understood[key] for key in meant}
    assert {key: str(value) if hasattr(value, "parent") else value for key, value in actual.items()} == meant


@pytest.mark.parametrize(
    ("arguments", "case", "status"),
    [
        ("--version", BURSTS, 0),
        ("calc case.yaml", BURSTS, 0),
        ("calc case.yaml", CHOKED, 1),
        ("build case.yaml --format html", "lines: 3", 1),
        ("build case.yaml --jobs 0", BURSTS, 2),
    ],
)
@pytest.mark.slow
def test_exit_codes(tmp_path, arguments, case, status):
    write(tmp_path / "case.yaml", case)
    assert cli(*arguments.split(), cwd=tmp_path).returncode == status


def test_a_design_that_fails_is_an_error_only_when_strict(tmp_path):
    build = ["build", write(tmp_path / "case.yaml", BURSTS), "--format", "html"]
    assert [cli(*build, *more, cwd=tmp_path).returncode for more in ([], ["--strict"])] == [0, 3]
    assert {path.name for path in tmp_path.glob("output/case*")} == {"case.en.html", "case.json"}


def test_calc_prints_nothing_but_the_results_as_json():
    printed = json.loads(cli("calc", RELEASED / "cases" / "starters" / "water-en.yaml", "--json").stdout)
    assert {"format", "verdict", "lines", "drains", "accuracy", "published"} <= printed.keys()
