"""The page of `reportgen serve` in Chromium: how soon an edit shows its verdict, against a cold `calc`."""

import compileall
import itertools
import shutil
import tempfile
import time
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.speed import FARMS, ROOT, command, ratio
from tests.support import BROWSER, BROWSER_FLAGS
from tests.web.support import command as serving

# Each with its longest pipe, by its place in the route.
CASES = {"dairy-pit-to-silo": 2, "new-line": 2, "drag-hose": 2, "measured-slurry": 1}
ROUNDS = 5


def measure(page: Page, case: Path, at: int) -> str:
    """Every edit gives a length that no cache has seen, and `calc` then works out that same length."""
    field = page.locator(f"#at-lines-0-route-{at}-length")
    lengths = itertools.count(int(field.input_value()) + 1)

    def edit() -> None:
        field.fill(str(next(lengths)))
        page.wait_for_function("() => !document.querySelector('#beside[aria-busy]')")
        assert page.locator("#outcome .figures").count()

    def rest() -> None:
        """The charts are still being drawn, which would slow `calc` down."""
        # A line with gauge readings asks why its route has changed. The first answer is a correction.
        if (answers := page.locator("#question button")).count():
            answers.first.click()
            answers.first.wait_for(state="detached")
        page.keyboard.press("Control+s")
        page.wait_for_function("() => !document.querySelector('.stale, .draft')")
        time.sleep(1)

    page.wait_for_selector("figure")
    time.sleep(5)
    return ratio(edit, command("reportgen", "calc", case), ROUNDS, between=rest)


def main() -> None:
    compileall.compile_dir(ROOT / "reportgen", quiet=1)
    print("| Case | From the keystroke to the verdict / cold `calc` |\n|---|---|")
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        folder = shutil.copytree(FARMS, Path(scratch) / "farms")
        page = playwright.chromium.launch(executable_path=BROWSER, args=BROWSER_FLAGS).new_page()
        with serving(folder) as client:
            for name, at in CASES.items():
                page.goto(client.url("/case", case=f"{name}.yaml"))
                print(f"| {name} | {measure(page, folder / f'{name}.yaml', at)} |", flush=True)


if __name__ == "__main__":
    main()
