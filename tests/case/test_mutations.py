"""Whatever is done to a valid case or table, out comes a result or a located message."""

import random
import re
import shutil

import pytest

import reportgen
from tests.support import ROOT, sampled

FARMS = ROOT / "cases" / "farms"
SUBJECTS = [(path, path) for path in sorted(FARMS.glob("[!_]*.yaml"))]
SUBJECTS += [
    (FARMS / "pig-farm.yaml", FARMS / "pig-farm-pump.csv"),
    (FARMS / "measured-slurry.yaml", FARMS / "measured-slurry-rheogram.csv"),
]
SEED_COUNT = 120
ODD_VALUES = [
    "",
    "0",
    "-1",
    "nan",
    "1e308",
    "[]",
    "{}",
    "[[1]]",
    "{a: b}",
    "~",
    "*x",
    "'",
    "٣",
    "1,2,3",
    "0 m",
    "100 %",
    "\t",
    "²",
]
NUMBER = re.compile(r"(?<![\w.-])\d+(?:[.,]\d+)?")


def mutate(text, chance):
    lines = text.splitlines()
    row = chance.randrange(len(lines))
    match chance.choice(
        ["scale"] * 6 + ["drop", "repeat", "swap", "value", "value", "character", "indent", "cut"]
    ):
        case "scale":
            number = chance.choice(list(NUMBER.finditer(text)))
            factor = chance.choice([0, 1e-3, 0.1, 0.3, 0.7, 1.5, 3, 10, 100, -1])
            scaled = float(number[0].replace(",", ".")) * factor
            return f"{text[: number.start()]}{scaled:g}{text[number.end() :]}"
        case "drop":
            del lines[row]
        case "repeat":
            lines.insert(row, lines[row])
        case "swap":
            lines[row - 1], lines[row] = lines[row], lines[row - 1]
        case "value":
            lines[row] = f"{lines[row].partition(':')[0]}: {chance.choice(ODD_VALUES)}"
        case "character":
            position = chance.randrange(len(text))
            return text[:position] + chance.choice(":,;-[]{}#&*!|\"'%é\0") + text[position + 1 :]
        case "indent":
            lines[row] = chance.choice(["  ", "\t"]) + lines[row]
        case "cut":
            return text[: chance.randrange(len(text) // 2, len(text))] + " 1"
    return "\n".join(lines)


def try_mutation(folder, case, subject, seed, render):
    chance = random.Random(seed)
    text = subject.read_text("utf-8")
    for _ in range(chance.choice([1, 1, 2, 3])):
        text = mutate(text, chance)
    (folder / subject.name).write_text(text, "utf-8")
    try:
        results = reportgen.calculate(reportgen.load_case(folder / case.name))
    except (reportgen.CaseError, reportgen.CalculationError) as error:
        assert str(error) and all(fault.file.startswith(str(folder)) for fault in error.faults), text
        assert all(fault.line or fault.problem.code == "input.encoding" for fault in error.faults), str(error)
        return False
    assert "NaN" not in results.to_json()
    if render:
        assert not re.search(r"[> ](nan|inf)\b", reportgen.render_html(results)), text
    return True


@pytest.mark.slow
@pytest.mark.parametrize("count", sampled([8, SEED_COUNT], 1))
@pytest.mark.parametrize(("case", "subject"), SUBJECTS, ids=lambda path: path.name)
def test_a_result_or_a_located_message(tmp_path, case, subject, count):
    """Each subject takes the seeds in its own order. A sample goes on until it has seen both outcomes."""
    folder = shutil.copytree(FARMS, tmp_path / "farms")
    solved = []
    for seed in random.Random(subject.name).sample(range(SEED_COUNT), SEED_COUNT):
        solved.append(try_mutation(folder, case, subject, seed, render=seed < 8))
        if len(solved) >= count and len(set(solved)) == 2:
            break
    assert any(solved) and not all(solved)
