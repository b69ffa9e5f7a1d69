"""Times commands against each other, for the benchmarks on speed."""

import compileall
import io
import re
import statistics
import subprocess
import sys
import tarfile
import time
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

ROOT = Path(__file__).parent.parent
BIN = Path(sys.executable).parent

Work = Callable[[], object]


def command(program: str, *arguments: object) -> Work:
    return lambda: subprocess.run([BIN / program, *map(str, arguments)], check=True, capture_output=True)


def version_in(root: Path, *arguments: object) -> Work:
    """Return a run of the reportgen whose source is in that folder."""
    words = [sys.executable, "-m", "reportgen", *map(str, arguments)]
    return lambda: subprocess.run(words, cwd=root, check=True, capture_output=True)


def released(commit: str, folder: Path) -> Path:
    """Unpack and compile that commit in the folder, and return the folder."""
    archive = subprocess.run(["git", "archive", commit], cwd=ROOT, check=True, capture_output=True).stdout
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder, filter="data")
    compileall.compile_dir(folder / "reportgen", quiet=1)
    return folder


def seconds(work: Work) -> float:
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def medians(*works: Work, rounds: int = 5) -> list[float]:
    """Return the median time of each. They take turns, so that a busy machine slows all alike."""
    turns = ([seconds(work) for work in works] for _ in range(rounds))
    return [statistics.median(times) for times in zip(*turns, strict=True)]


def over(top: float, bottom: float) -> str:
    return f"{top / bottom:.2f} × ({top:.3g} s / {bottom:.3g} s)"


def ratio(first: Work, second: Work, rounds: int = 5) -> str:
    return over(*medians(first, second, rounds=rounds))


def peak_memory(process: int) -> float:
    """Return the high-water mark of a running process in MB, from Linux's /proc, or else nothing."""
    with suppress(OSError):
        if mark := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{process}/status").read_text()):
            return int(mark[1]) * 1024 / 1e6
    return 0.0


def descendants(process: int) -> list[int]:
    with suppress(OSError):
        tasks = Path(f"/proc/{process}/task").iterdir()
        children = [int(child) for task in tasks for child in (task / "children").read_text().split()]
        return [*children, *(lower for child in children for lower in descendants(child))]
    return []


def most_memory(*arguments: object) -> float:
    """Run reportgen, and return the most MB that it or any of its workers took."""
    most = 0.0
    with subprocess.Popen([BIN / "reportgen", *map(str, arguments)], stdout=subprocess.DEVNULL) as run:
        while run.poll() is None:
            most = max(most, *map(peak_memory, [run.pid, *descendants(run.pid)]))
            time.sleep(0.02)
    return most
