"""How the checks fall on seeded ordinary designs. Prints a table of docs/validation.md."""

from collections import Counter

from benchmarks.seeded import ordinary_design, worked
from reportgen.checks.rules import FOR_LIQUIDS

DESIGNS = 200
STATUSES = ("pass", "warn", "fail", "skipped")


def table() -> str:
    counts: Counter[tuple[str, str]] = Counter()
    for seed in range(DESIGNS):
        line = worked(ordinary_design(seed))
        counts["The verdict", line.verdict] += 1
        counts["A pump that must be primed", "warn"] += any(
            it.code == "remark.priming" for it in line.warnings
        )
        counts.update((f"`{check.id}`", check.status) for check in line.checks)
    names = ["The verdict", *(f"`{id}`" for id in FOR_LIQUIDS), "A pump that must be primed"]
    rows = [f"| {name} | {' | '.join(str(counts[name, it] or '') for it in STATUSES)} |" for name in names]
    return "\n".join(["| | Pass | Warn | Fail | Skipped |", "|---|---|---|---|---|", *rows])


if __name__ == "__main__":
    print(table())
