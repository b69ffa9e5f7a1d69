"""The same line with its main pipe in other sizes."""

from contextlib import suppress
from dataclasses import dataclass

from reportgen.advice.trial_lines import Spec, is_buildable, other_sizes, with_pipe
from reportgen.catalog.pipes import CataloguePipe, classes_of
from reportgen.checks.check import Check, Verdict, verdict_of
from reportgen.checks.rules import run_checks
from reportgen.errors import Unsolvable
from reportgen.hydraulics.layout import Run
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.operation import Operation

_SIZES_EACH_WAY = 2
_STRENGTH_CHECKS = ("pressure-rating", "surge", "blocked-line")


@dataclass(frozen=True)
class Option:
    """The line with its main pipe in another size. The figures are None without a duty point."""

    pipe: Spec
    is_chosen: bool
    flow: float | None
    velocity: float | None
    pressure: float | None
    power: float | None
    verdict: Verdict
    flagged: tuple[Check, ...]

    @property
    def demerits(self) -> tuple[int, int]:
        return sum(check.status == "fail" for check in self.flagged), len(self.flagged)


def power_of(operation: Operation, at_shaft: bool) -> float | None:
    return operation.shaft_power if at_shaft else operation.hydraulic_power


def other_options(study: LiquidStudy, main: Run, at_shaft: bool) -> tuple[Option, ...]:
    chosen = main.pipe.pipe
    narrower, wider = (sizes[:_SIZES_EACH_WAY] for sizes in other_sizes(chosen))

    def option(spec: Spec) -> Option | None:
        line = with_pipe(study.layout, main, spec)
        with suppress(Unsolvable):
            if spec == chosen or is_buildable(line):
                return _option(
                    study if spec == chosen else study.with_line(line), main, spec, spec == chosen, at_shaft
                )
        return None

    options: list[Option | None] = []
    for size in (*reversed(narrower), chosen, *wider) if narrower or wider else ():
        found = option(size)
        stronger = (
            [it for it in classes_of(size) if it.rating > size.rating]
            if isinstance(size, CataloguePipe)
            else []
        )
        if _is_too_weak(found):
            options += [found] if size == chosen else []
            found = next(
                (it for it in map(option, stronger) if it and not _is_too_weak(it)),
                None if size == chosen else found,
            )
        options.append(found)
    return tuple(filter(None, options))


def _is_too_weak(option: Option | None) -> bool:
    return option is not None and any(check.id in _STRENGTH_CHECKS for check in option.flagged)


def _option(study: LiquidStudy, main: Run, spec: Spec, is_chosen: bool, at_shaft: bool) -> Option:
    checks, expected = run_checks(study), study.expected
    flagged = tuple(check for check in checks if check.is_flagged)
    verdict = verdict_of(check.status for check in checks)
    if not expected.delivers:
        return Option(spec, is_chosen, None, None, None, None, verdict, flagged)
    velocity, power = expected.runs[main.number - 1].flow.velocity, power_of(expected, at_shaft)
    return Option(
        spec, is_chosen, expected.flow, velocity, expected.required_pressure(), power, verdict, flagged
    )
