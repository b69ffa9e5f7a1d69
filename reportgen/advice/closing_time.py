"""Specifies how the valves must close, where the case does not say."""

from collections.abc import Sequence
from functools import cache

from reportgen.case.route import SpecifiedPump
from reportgen.checks.rules import AnyStudy
from reportgen.checks.surge import bursts_as_expected, surge_check
from reportgen.hydraulics.liquid_study import LiquidStudy
from reportgen.hydraulics.transient.events import simulate_together

# In s, as our own choice. After these comes an interlock, which stops the pump first.
_SPECIFIED_TIMES = (0.0, 15.0, 30.0, 60.0)
# A slurry between those of the safety set can peak this much higher. A specified time leaves room for that.
_BETWEEN_FLUIDS = 1.05
# How a closing time can come out, the best first. A tight one passes without that room.
_OUTCOMES = ("pass", "tight", "warn", "fail")


def specifies_closing(study: LiquidStudy) -> bool:
    """Outlets that close by themselves do so at once, whatever is specified."""
    line = study.line
    return line.checks and not (line.gives("closing_time") or line.interlocked or line.closes_by_itself)


def _options(study: LiquidStudy) -> list[float | None]:
    """From the fastest to the gentlest. `interlocked: false` in the case rules out an interlock."""
    may_interlock = study.layout.stations and not study.line.gives("interlocked")
    return [*_SPECIFIED_TIMES, *([None] if may_interlock else [])]


def _names_everything(study: LiquidStudy) -> bool:
    """Whether the case names its pipes, its pumps and a valve, and so describes a finished design."""
    pumps = (pump.asked if isinstance(pump, SpecifiedPump) else pump for pump in study.line.pumps)
    is_open = study.has_chosen_pipes or study.lacks_pump or any(pump.is_open for pump in pumps)
    return not is_open and any(run.has_valve and not run.is_suction for run in study.layout.runs)


def with_gentlest_closing(study: LiquidStudy) -> LiquidStudy:
    """A trial design with the closing time that is judged first, so that many can be simulated at once."""
    is_free = specifies_closing(study) and not _names_everything(study)
    return study.with_closing_time(_options(study)[-1]) if is_free else study


def with_closing_specified(studies: Sequence[AnyStudy], fastest: bool = True) -> list[AnyStudy]:
    """The uses of one installation, with the first closing time that holds in all of them.

    For a trial design it is enough to know that some time holds, which takes fewer simulations: that is
    asked without `fastest`.
    """
    uses = [study for study in studies if isinstance(study, LiquidStudy) and specifies_closing(study)]
    time = _closing_time(uses, fastest) if uses else None
    specified: dict[AnyStudy, AnyStudy] = {study: study.with_closing_time(time) for study in uses}
    return [specified.get(study, study) for study in studies]


def _outcome(study: LiquidStudy) -> str:
    check = surge_check(study)
    if check.status in ("warn", "fail"):
        return check.status
    is_tight = check.value and check.limit and _BETWEEN_FLUIDS * check.value > check.limit
    return "tight" if is_tight and study.line.fluid.IS_SLURRY else "pass"


def _closing_time(uses: Sequence[LiquidStudy], fastest: bool) -> float | None:
    @cache
    def outcome(time: float | None) -> str:
        trials = [study.with_closing_time(time) for study in uses]
        simulate_together(trials)
        return max(map(_outcome, trials), key=_OUTCOMES.index)

    # A finished design that bursts even on the expected fluid fails, until its case gives a closing time.
    if all(map(_names_everything, uses)) and (
        outcome(0.0) == "pass" or any(bursts_as_expected(study.with_closing_time(0.0)) for study in uses)
    ):
        return 0.0
    times = min(map(_options, uses), key=len)
    order = times if fastest else times[::-1]
    # If all fail, the gentlest shows that closing slowly is no cure.
    return next((time for wanted in _OUTCOMES[:-1] for time in order if outcome(time) == wanted), times[-1])
