"""The results hold all that a front end shows, and nothing of the solver."""

import dataclasses
import io
import json
import pickle
import subprocess
import sys
from types import FunctionType, MethodType

import pytest

import reportgen
from reportgen.results.line import LineResult
from reportgen.results.network import NetworkResult
from tests.support import CATTLE, LOBE, SECOND_RELEASE, SHIPPED, line, pipe, results, shipped

SOLVER = ("reportgen.hydraulics", "reportgen.checks", "reportgen.advice", "reportgen.engine")


def objects_in(result):
    """Return every object that the result leads to, by watching what is pickled."""
    objects = []

    class Watcher(pickle.Pickler):
        def persistent_id(self, value):
            objects.append(value)

    Watcher(io.BytesIO()).dump(result)
    return objects


@pytest.mark.parametrize("path", SHIPPED, ids=lambda path: path.stem)
def test_they_are_frozen_and_lead_to_no_solver(path):
    objects = objects_in(shipped(path))
    classes = set(map(type, objects))
    functions = [value for value in objects if isinstance(value, FunctionType | MethodType)]
    assert not [value for value in (*classes, *functions) if value.__module__.startswith(SOLVER)]
    ours = [cls for cls in classes if cls.__module__.startswith("reportgen.results")]
    frozen = [cls.__dataclass_params__.frozen for cls in ours if dataclasses.is_dataclass(cls)]
    assert len(frozen) > 2 and all(frozen)


def test_another_process_reads_them_without_loading_the_solver():
    originals = [shipped(name) for name in ("whole-farm", "barn-water", "quotation", "new-line-revised")]
    script = (
        "import json, pickle, sys\n"
        "documents = [results.to_dict() for results in pickle.load(sys.stdin.buffer)]\n"
        "json.dump([documents, list(sys.modules)], sys.stdout)"
    )
    reader = subprocess.run(
        [sys.executable, "-c", script], input=pickle.dumps(originals), capture_output=True, check=True
    )
    documents, modules = json.loads(reader.stdout)
    assert documents == [original.to_dict() for original in originals]
    assert "reportgen.results.model" in modules
    assert not [module for module in modules if module.startswith(SOLVER)]


def test_a_pickled_copy_gives_the_same_dossier():
    original = shipped("pig-farm")
    assert reportgen.render_html(pickle.loads(pickle.dumps(original))) == reportgen.render_html(original)


def test_a_line_and_a_network_have_the_same_fields_and_publish_their_own():
    (design,), (network,) = shipped("pig-farm").lines, shipped("barn-water").networks
    assert vars(design).keys() == vars(network).keys()
    assert (design.nodes, design.links, design.tightest) == ((), (), None)
    assert type(design) is LineResult and isinstance(network, LineResult)
    assert network.situations and {type(result) for result in (network, *network.situations)} == {
        NetworkResult
    }
    of_line, of_network = (
        shipped("pig-farm").to_dict()["lines"][0],
        shipped("barn-water").to_dict()["networks"][0],
    )
    assert of_network.keys() - of_line.keys() == {"nodes", "links"}
    assert {"pipes", "friction_loss", "alternatives"} <= of_line.keys() - of_network.keys()


def test_a_released_template_still_tells_a_line_by_its_lack_of_nodes(tmp_path):
    assert "subject.nodes is defined" in (SECOND_RELEASE / "templates/client-scope.html").read_text("utf-8")
    (tmp_path / "dossier.html").write_text("{{ results.pipework[0].nodes is defined }}")
    pages = [reportgen.render_html(shipped(name), templates=tmp_path) for name in ("pig-farm", "barn-water")]
    assert pages == ["False", "True"]


def test_the_json_has_the_advice_and_the_remedies():
    outcome = results(line(LOBE | {"max_pressure": "12 bar"}, pipe(), fluid=CATTLE))
    (design,) = json.loads(outcome.to_json())["lines"]
    (blocked,) = (check for check in design["checks"] if check["id"] == "blocked-line")
    assert "12 bar" in blocked["finding"] and "PVC 125 PN12.5" in blocked["what_to_do"]
    assert any("PVC 125 PN12.5" in change for remedy in blocked["remedies"] for change in remedy["changes"])
    advice = design["advice"]
    (chosen,) = (size for size in advice["sizes"] if size["chosen"])
    assert (chosen["designation"], chosen["verdict"]) == ("PVC 125 PN10", "fail")
    assert "blocked-line" in chosen["flagged"] and advice["reach"]["longest_line"] > 100
    assert [row["dry_matter"] for row in advice["dilutions"]] == pytest.approx([0.07, 0.06, 0.05, 0.04])
