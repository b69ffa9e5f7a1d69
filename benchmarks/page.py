"""Times a keystroke on the page until its verdict is drawn in Chromium, against a cold `calc`.

Name cases to run only those.
"""

import compileall
import gc
import itertools
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.speed import FARMS
from benchmarks.timing import BIN, ROOT, over
from reportgen.web.preview import preview
from reportgen.web.unsaved import Unsaved
from tests.support import BROWSER, BROWSER_FLAGS
from tests.web.support import command as serving

FAILING_RING = "failing-ring-main"
# Each case has the id of a long pipe in its form.
CASES = {
    "dairy-pit-to-silo": "lines-0-route-2",
    "new-line": "lines-0-route-2",
    "drag-hose": "lines-0-route-2",
    "measured-slurry": "lines-0-route-1",
    FAILING_RING: "networks-0-links-1",
}
ROUNDS = 5

# The browser takes the times itself, since each call from Playwright costs a good part of a verdict.
START_CLOCK = """() => {
  const drawn = () => new Promise((done) => requestAnimationFrame(() => setTimeout(done)));
  const gone = (selector) => new Promise((done) => {
    const check = () => document.querySelector(selector) || done(observer.disconnect());
    const observer = new MutationObserver(check);
    observer.observe(document.getElementById("beside"), { attributes: true, childList: true, subtree: true });
    check();
  });
  const typed = new Promise((done) => addEventListener("input", done, { once: true }));
  const secondsUntilGone = async (selector) => {
    const { timeStamp } = await typed;
    await gone(selector);
    await drawn();
    return (performance.now() - timeStamp) / 1000;
  };
  window.times = Promise.all(["[aria-busy]", "[aria-busy], .awaited"].map(secondsUntilGone));
}"""


def write_failing_ring(folder: Path) -> None:
    """Write the shipped ring main with pipes that are too weak, so that four checks fail."""
    text = (folder / "slurry-ring-main.yaml").read_text("utf-8")
    (folder / f"{FAILING_RING}.yaml").write_text(text.replace("PN16", "PN6"), "utf-8")


def save_and_wait(page: Page) -> None:
    """Save the case, and wait for the charts, since drawing those would slow `calc` down."""
    # A line with gauge readings asks why its route has changed. The first answer is a correction.
    if (answers := page.locator("#question button")).count():
        answers.first.click()
        answers.first.wait_for(state="detached")
    page.keyboard.press("Control+s")
    page.wait_for_function("() => !document.querySelector('.stale, .draft')", polling=200)
    time.sleep(1)


def cold_calc(case: Path) -> tuple[float, float]:
    """Return the wall time and the CPU time of `calc` in a new process, in seconds."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    run = subprocess.run([BIN / "reportgen", "calc", case], check=False, capture_output=True)
    wall, after = time.perf_counter() - start, resource.getrusage(resource.RUSAGE_CHILDREN)
    assert run.stdout, run.stderr
    return wall, after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime


def worker_time(case: Path) -> float:
    """Return the CPU time from the case's text to the HTML of its verdict, as a worker would spend it."""
    unsaved, start = Unsaved(case.parent, case, case.read_text("utf-8"), "en"), time.process_time()
    next(preview(unsaved))
    return time.process_time() - start


def measure(page: Page, case: Path, pipe: str) -> list[str]:
    """Return the cells of the case's row. Each edit gives a length that no cache has seen."""
    # The items of a long list are folded.
    if (fold := page.locator(f"#at-{pipe}--fold")).count():
        fold.click()
    field = page.locator(f"#at-{pipe}-length")
    lengths = itertools.count(int(field.input_value()) + 1)
    page.wait_for_selector("figure", timeout=120_000)
    worker_time(case)
    time.sleep(5)
    turns = []
    for length in itertools.islice(lengths, ROUNDS):
        page.evaluate(START_CLOCK)
        field.fill(str(length))
        on_page = page.evaluate("window.times")
        assert page.locator("#outcome .figures").count()
        assert page.locator("#badge.fail").count() == (case.stem == FAILING_RING)
        save_and_wait(page)
        turns.append((*on_page, *cold_calc(case), worker_time(case)))
    verdict, remedies, calc, calc_cpu, worker_cpu = map(statistics.median, zip(*turns, strict=True))
    return [over(verdict, calc), over(worker_cpu, calc_cpu), f"{remedies:.2g} s"]


def main() -> None:
    compileall.compile_dir(ROOT / "reportgen", quiet=1)
    # A worker collects garbage only between its tasks.
    gc.disable()
    print("| Case | Keystroke to verdict / cold `calc` | CPU time of the worker / of `calc` | To remedies |")
    print("|---|---|---|---|")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = shutil.copytree(FARMS, Path(scratch) / "farms")
        write_failing_ring(folder)
        page = playwright.chromium.launch(executable_path=BROWSER, args=BROWSER_FLAGS).new_page()
        with serving(folder) as client:
            for name in sys.argv[1:] or CASES:
                page.goto(client.url("/case", case=f"{name}.yaml"))
                cells = measure(page, folder / f"{name}.yaml", CASES[name])
                print(f"| {name} | {' | '.join(cells)} |", flush=True)


if __name__ == "__main__":
    main()
