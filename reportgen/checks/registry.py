"""Finds the checks in this package, and runs them."""

import importlib
import pkgutil
from dataclasses import replace
from functools import cache
from typing import Any

from reportgen import checks
from reportgen.checks.check import AnyStudy, Check, GasCheck, LiquidCheck, Outcome
from reportgen.hydraulics.gas_study import GasStudy


@cache
def all_checks(kind: type[LiquidCheck] | type[GasCheck]) -> dict[str, Check[Any]]:
    """Return every subclass of that kind by its id, in the order in which they are listed."""
    for module in pkgutil.iter_modules(checks.__path__):
        importlib.import_module(f"{checks.__name__}.{module.name}")
    subclasses: list[type[Check[Any]]] = list(kind.__subclasses__())
    return {check.id: check() for check in sorted(subclasses, key=lambda check: check.order)}


def safety_checks() -> set[str]:
    """Return the ids of the checks whose warnings no case can accept."""
    every_check = *all_checks(LiquidCheck).values(), *all_checks(GasCheck).values()
    return {check.id for check in every_check if check.is_safety}


def checks_for(study: AnyStudy) -> dict[str, Check[Any]]:
    return all_checks(GasCheck if isinstance(study, GasStudy) else LiquidCheck)


def with_acceptance(study: AnyStudy, outcome: Outcome | None) -> Outcome | None:
    """Return the outcome with the contractor's reason, if it is a warning that the case accepts."""
    if outcome and outcome.status == "warn" and not outcome.check.is_safety:
        return replace(outcome, accepted=dict(study.line.accepted).get(outcome.id))
    return outcome


def run_checks(study: AnyStudy) -> list[Outcome]:
    outcomes = (with_acceptance(study, check.test(study)) for check in checks_for(study).values())
    return [outcome for outcome in outcomes if outcome]
