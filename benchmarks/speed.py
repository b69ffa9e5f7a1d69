"""Speed, as ratios within one run. Prints the table of docs/speed.md; name benchmarks to run only those."""

import compileall
import io
import os
import re
import shutil
import statistics
import subprocess
import sys
import tarfile
import tempfile
import time
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import fluids
import numpy as np

import reportgen
from reportgen.batch.job import Job
from reportgen.batch.worker import produce
from reportgen.physics.friction import gradients
from reportgen.physics.rheology import Rheology
from reportgen.physics.sections import circle

ROOT = Path(__file__).parent.parent
RELEASE = "e494c6e"
FARMS = ROOT / "cases" / "farms"
FARM = FARMS / "dairy-pit-to-silo.yaml"
BIN = Path(sys.executable).parent

Row = tuple[str, str, str]
Work = Callable[[], object]


def command(program: str, *arguments: object) -> Work:
    return lambda: subprocess.run([BIN / program, *map(str, arguments)], check=True, capture_output=True)


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def ratio(first: Work, second: Work, rounds: int = 5, between: Work = lambda: None) -> str:
    """The two take turns, so that a busy machine slows both alike. What comes `between` is not timed."""
    turns = ((seconds(first), between(), seconds(second)) for _ in range(rounds))
    tops, _, bottoms = zip(*turns, strict=True)
    top, bottom = statistics.median(tops), statistics.median(bottoms)
    return f"{top / bottom:.2f} × ({top:.3g} s / {bottom:.3g} s)"


def copies(folder: Path, count: int) -> Path:
    folder.mkdir()
    for name in ("_defaults.yaml", "logo.svg"):
        shutil.copy(FARMS / name, folder)
    for number in range(count):
        (folder / f"{number}.yaml").write_text(
            FARM.read_text("utf-8").replace("420 m", f"{100 + number / 4} m"), "utf-8"
        )
    return folder


def build(cases: Path, output: Path, *options: object) -> Work:
    return command("reportgen", "build", cases, "-o", output, *options)


def cold(scratch: Path) -> Iterator[Row]:
    whole = build(FARM, scratch, "--force")
    whole()
    alone = command("weasyprint", scratch / f"{FARM.stem}.nl.html", scratch / "alone.pdf")
    yield "Cold build of one farm dossier / `weasyprint` on its HTML", "≤ 1.5, aim 1.2", ratio(whole, alone)


def calc(scratch: Path) -> Iterator[Row]:
    imports = command("python", "-c", "import numpy, scipy.optimize, pydantic, yaml")
    for case in (FARM, FARMS / "drag-hose.yaml"):
        yield (
            f"`calc` on {case.stem} / importing its libraries",
            "≤ 1.5",
            ratio(command("reportgen", "calc", case), imports, 11),
        )


def sizing(scratch: Path) -> Iterator[Row]:
    """Each run is a new process, so that no side finds the other's results in a cache."""
    for name, typed in (("dairy-pit-to-silo", r"PVC \d+ PN\d+"), ("pig-farm", r"PE100 \d+ PN\d+")):
        shutil.copytree(FARMS, folder := scratch / name)
        case, text = folder / f"{name}.yaml", (FARMS / f"{name}.yaml").read_text("utf-8")
        (sized := folder / "sized.yaml").write_text(re.sub(typed, typed.partition(" ")[0], text), "utf-8")
        (brief := folder / "brief.yaml").write_text(
            text.replace("    route:", "    brief: true\n    route:"), "utf-8"
        )
        calc = partial(command, "reportgen", "calc")
        yield f"`calc` on {name}, both pipes left open / as typed", "≤ 3", ratio(calc(sized), calc(case), 7)
        yield (
            "The same / as typed and `brief`, without advice on sizes",
            "≤ 3",
            ratio(calc(sized), calc(brief), 7),
        )
        timed = [statistics.median(calculating(it) for _ in range(5)) for it in (sized, case, brief)]
        figures = f"{timed[0] / timed[1]:.2f} ×; {timed[0] / timed[2]:.2f} × ({timed[0]:.2g} s)"
        yield "Those two for `calculate` alone, without starting up", "–", figures


def calculating(case: Path) -> float:
    program = (
        "import sys, time; from reportgen import calculate, load_case; calculate(load_case(sys.argv[2]));"
        "case = load_case(sys.argv[1]); start = time.perf_counter(); calculate(case);"
        "print(time.perf_counter() - start)"
    )
    warm_up = ROOT / "cases" / "published" / "imag-example-3.yaml"
    return float(subprocess.check_output([sys.executable, "-c", program, case, warm_up]))


def release(scratch: Path) -> Iterator[Row]:
    """The released commit runs its own cases, since today's have keys that it does not know."""
    archive = subprocess.run(["git", "archive", RELEASE], cwd=ROOT, check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(scratch, filter="data")
    compileall.compile_dir(scratch / "reportgen", quiet=1)

    def calc_in(root: Path, case: Path) -> Work:
        arguments = [sys.executable, "-m", "reportgen", "calc", case]
        return lambda: subprocess.run(arguments, cwd=root, check=True, capture_output=True)

    for name in ("dairy-pit-to-silo", "drag-hose", "measured-slurry", "pig-farm"):
        then = scratch / "cases" / "farms" / f"{name}.yaml"
        now, before = calc_in(ROOT, FARMS / then.name), calc_in(scratch, then)
        yield f"`calc` on {name} / at {RELEASE}", "≤ 2", ratio(now, before, 11)
        if name in ("dairy-pit-to-silo", "drag-hose"):
            work = f"The same on the released {name}, which now fails and gets remedies"
            yield work, "–", ratio(calc_in(ROOT, then), before, 5)


def unchanged(scratch: Path) -> Iterator[Row]:
    # Built as HTML to keep the set-up short; an untouched output costs one look at its size and date either
    # way.
    again = build(copies(scratch / "cases", 1000), scratch / "all", "--format", "html")
    again()
    yield (
        "1000 unchanged cases / one cold build",
        "< 0.5",
        ratio(again, build(FARM, scratch / "one", "--force")),
    )


def workers(scratch: Path) -> Iterator[Row]:
    cases = copies(scratch / "cases", 40)
    one, two = (build(cases, scratch / "out", "--force", "--jobs", jobs) for jobs in (1, 2))
    yield "40 cases on one worker / on two", "≥ 1.7", ratio(one, two, 2)


def arrays(scratch: Path) -> Iterator[Row]:
    velocities, pipe = np.linspace(0.1, 3, 100_000), circle(0.1, 1.5e-6)
    reynolds = (velocities * 0.1 / 1e-6).tolist()

    def loop() -> object:
        return [fluids.friction_factor(each, 1.5e-5) for each in reynolds]

    for name, target, fluid in (
        ("water", "≥ 5", Rheology(1000, 1e-3)),
        ("5 % cattle slurry", "–", Rheology(1022, 0.66, 0.47, 0, 1.3e-3)),
    ):
        work = f"100 000 points: a loop over `fluids` / the array path, {name}"
        yield work, target, ratio(loop, partial(gradients, fluid, pipe, velocities), 9)


def scaling(scratch: Path) -> Iterator[Row]:
    def dossier(name: str, route: str) -> Work:
        path = scratch / f"{name}.yaml"
        line = (
            "  - name: a\n    flow: 60 m3/h\n    fluid: {type: cattle-slurry, dry_matter: 7 %}\n    route:\n"
        )
        path.write_text("format: 1\nproject: {title: a}\nlines:\n" + line + route)
        return lambda: produce(Job(path, (), ("html", "pdf"), None, "", ""))

    def pipes(count: int) -> Work:
        return dossier(
            f"pipes{count}", "      - {pipe: PVC 125 PN16, length: 2 m, fittings: [bend-45]}\n" * count
        )

    def rows(count: int) -> Work:
        table = "".join(f"{row * 400 / count},{np.sin(row * 9 / count):.4f}\n" for row in range(count + 1))
        (scratch / f"{count}.csv").write_text("distance [m],elevation [m]\n" + table)
        return dossier(
            f"rows{count}", f"      - {{pipe: PVC 125 PN16, length: 400 m, profile: {count}.csv}}\n"
        )

    pipes(1)()
    yield "1000 pipes / 100 pipes", "≤ 11", ratio(pipes(1000), pipes(100), 1)
    yield "15 000 table rows / 1500 rows", "≤ 11", ratio(rows(15_000), rows(1500), 3)
    many, few = (build(copies(scratch / f"c{count}", count), scratch / f"o{count}") for count in (40, 4))
    yield "40 cases / 4 cases", "≤ 11", ratio(many, few, 1)


def memory(scratch: Path) -> Iterator[Row]:
    """Of a real worker, read from Linux's /proc."""
    cases = copies(scratch / "cases", 100)
    arguments = [BIN / "reportgen", "build", cases, "-o", scratch / "out", "--jobs", "1"]
    peaks = []
    with subprocess.Popen(arguments, stdout=subprocess.PIPE) as run:
        for number, _ in enumerate(run.stdout or (), 1):
            if number in (10, 50, 99):
                (worker,) = (
                    pid
                    for task in Path(f"/proc/{run.pid}/task").iterdir()
                    for pid in (task / "children").read_text().split()
                )
                status = Path(f"/proc/{worker}/status").read_text()
                peaks.append(f"{int(status.partition('VmHWM:')[2].split()[0]) * 1024 / 1e6:.0f}")
    yield "Peak memory of a worker after 10, 50 and 99 dossiers", "< 300 MB, flat", ", ".join(peaks) + " MB"


BENCHMARKS = (cold, calc, sizing, release, unchanged, workers, arrays, scaling, memory)


def main() -> None:
    # As after an install: without bytecode, imports take three times as long.
    compileall.compile_dir(Path(reportgen.__file__).parent, quiet=1)
    print(f"{os.cpu_count()} cores, Python {sys.version.split()[0]}\n")
    print("| Work | Target | Measured |\n|---|---|---|")
    for benchmark in BENCHMARKS:
        if benchmark.__name__ in sys.argv[1:] or not sys.argv[1:]:
            with tempfile.TemporaryDirectory() as scratch:
                for row in benchmark(Path(scratch)):
                    print(f"| {' | '.join(row)} |", flush=True)


if __name__ == "__main__":
    main()
