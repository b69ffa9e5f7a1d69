"""Results as plain text."""

from collections.abc import Iterator

from reportgen.language.columns import columns
from reportgen.language.wording import NO_BREAK, Wording
from reportgen.messages import printable
from reportgen.report.findings import finding_of
from reportgen.report.key_figures import key_figures
from reportgen.report.shown_units import check_unit, pressure_unit
from reportgen.report.summary import headline
from reportgen.results.line import LineResult
from reportgen.results.model import Results
from reportgen.results.worked import Worked


def figures_line(subject: Worked, words: Wording) -> str:
    return "; ".join(
        f"{words.say(it.label)} {words.quantity(it.value, it.unit, it.precision)}"
        for it in key_figures(subject)
    )


def results_text(results: Results, words: Wording) -> str:
    lines = [words.say(results.case.project.title), words.say(headline(results))]
    for subject in results.subjects:
        lines += ["", words.say(subject.name), f"  {figures_line(subject, words)}"]
        if isinstance(subject, LineResult) and subject.flow:
            lines += ["", *columns(list(_pipe_rows(subject, words)), indent=2)]
        lines += ["", *columns(list(_check_rows(subject, words)), indent=2)] if subject.checks else []
        lines += [f"  ! {text}" for text in _findings(subject, words)]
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
            words.say(pipe.label),
            words.quantity(pipe.velocity, "m/s"),
            words.number(pipe.reynolds),
            words.say(pipe.regime_label),
            words.number(pipe.friction_factor),
            words.quantity(pipe.friction_loss, unit),
            words.quantity(pipe.fitting_loss, unit),
        ]


def _check_rows(subject: Worked, words: Wording) -> Iterator[list[str]]:
    yield [words(f"label.{key}") for key in ("check", "outcome", "value", "limit")]
    for check in subject.checks:
        values = (words.quantity(value, check_unit(check, subject)) for value in (check.value, check.limit))
        yield [words.say(check.title), words(f"label.status.{check.status}"), *values]


def _findings(subject: Worked, words: Wording) -> list[str]:
    texts = []
    for check in (check for check in subject.checks if check.status != "pass"):
        finding = words.say(finding_of(check, subject))
        texts.append(f"{finding} {words.say(check.what_to_do)}" if check.is_flagged else finding)
    return [*dict.fromkeys(texts), *map(words.say, subject.warnings)]
