"""Results as plain text."""

from collections.abc import Iterator, Sequence

from reportgen.language.columns import columns
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.messages import printable
from reportgen.report.figures import check_unit, key_figures, pressure_unit
from reportgen.report.summary import finding_of, headline, remedy_text
from reportgen.results.model import DrainResult, LineResult, Results, Worked


def figures_line(part: Worked, words: Wording) -> str:
    return "; ".join(
        f"{words.say(it.label)} {words.quantity(it.value, it.unit, it.precision)}" for it in key_figures(part)
    )


def results_text(results: Results, words: Wording) -> str:
    lines = [words.say(results.case.project.title), words.say(headline(results))]
    parts: Sequence[LineResult | DrainResult] = (*results.lines, *results.drains)
    for part in parts:
        lines += ["", words.say(part.name), f"  {figures_line(part, words)}"]
        if isinstance(part, LineResult) and part.flow:
            lines += ["", *columns(list(_pipe_rows(part, words)), indent=2)]
        lines += ["", *columns(list(_check_rows(part, words)), indent=2)] if part.checks else []
        lines += [f"  ! {text}" for text in _findings(part, words)]
    if results.published:
        rows = [
            [
                words(f"label.published.{it.status}"),
                *(
                    words.quantity(value, it.entry.printed.unit.name, 5)
                    for value in (it.printed, it.computed)
                ),
                words.say(it.source),
            ]
            for it in results.published
        ]
        lines += [
            "",
            *columns(
                [[words(f"label.{key}") for key in ("outcome", "printed", "computed", "source")], *rows]
            ),
        ]
    return printable("\n".join(lines).replace(NO_BREAK, " "))


def _pipe_rows(line: LineResult, words: Wording) -> Iterator[list[str]]:
    unit = pressure_unit(line)
    yield [
        words("label.pipe"),
        "v",
        "Re",
        words("label.regime"),
        "λ",
        words("label.friction"),
        words("label.fittings"),
    ]
    for pipe in line.pipes:
        yield [
            words.say(pipe.losses.run.label),
            words.quantity(pipe.velocity, "m/s"),
            words.number(pipe.reynolds),
            words(f"label.regime.{'uncertain' if pipe.losses.flow.is_uncertain else pipe.regime}"),
            words.number(pipe.friction_factor),
            words.quantity(pipe.friction_loss, unit),
            words.quantity(pipe.fitting_loss, unit),
        ]


def _check_rows(part: Worked, words: Wording) -> Iterator[list[str]]:
    yield [words(f"label.{key}") for key in ("check", "outcome", "value", "limit")]
    for check in part.checks:
        values = (words.quantity(value, check_unit(check, part)) for value in (check.value, check.limit))
        yield [words.say(check.title), words(f"label.status.{check.status}"), *values]


def _findings(part: Worked, words: Wording) -> list[str]:
    texts = []
    for check in (check for check in part.checks if check.status != "pass"):
        finding = words.say(finding_of(check, part))
        texts.append(f"{finding} {remedy_text(check, words)}" if check.is_flagged else finding)
    return [*dict.fromkeys(texts), *map(words.say, part.warnings)]
