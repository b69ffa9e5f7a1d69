"""The resistance factor ζ of each kind of fitting in turbulent flow, and the velocity that it refers to."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import TYPE_CHECKING, NamedTuple

from reportgen.case.pipes import Fitting
from reportgen.formula.formula import Worksheet
from reportgen.formula.symbols import CASE, Citation
from reportgen.physics import fittings
from reportgen.physics.friction import PipeFlow
from reportgen.physics.rheology import Rheology
from reportgen.physics.sections import Section
from reportgen.physics.turbulent import colebrook

if TYPE_CHECKING:
    from reportgen.hydraulics.components.pipe import Pipe

# The defaults for a bend's radius over its bore, and for the full angle of a cone in degrees.
BEND_RADIUS_RATIO = 1.5
DIFFUSER_ANGLE = 10.0
# Laminar corrections start from the fully turbulent ζ, which is taken at this Reynolds number.
TURBULENT_REFERENCE = 1e5
# The correlations for flow meters hold from this Reynolds number on.
_LOWEST_METER_REYNOLDS = 1e4


class Zeta(NamedTuple):
    """A resistance factor on the velocity in `pipe`. One that `is_final` gets no laminar correction."""

    value: float
    source: Citation
    pipe: "Pipe"
    is_final: bool = False


@dataclass
class Site:
    """The pipe in which a fitting sits. `flow_in` gives the flow in that pipe or in a neighbour."""

    pipe: "Pipe"
    fluid: Rheology
    flow_in: Callable[["Pipe"], PipeFlow]
    sheet: Worksheet | None

    def __post_init__(self) -> None:
        self.bore, self.flow = self.pipe.section.diameter, self.flow_in(self.pipe)
        self.turbulent_reynolds = TURBULENT_REFERENCE if self.flow.is_laminar else self.flow.reynolds

    @property
    def turbulent_friction(self) -> float:
        return _friction_factor(self.pipe.section, self.turbulent_reynolds)


_friction_factor: Callable[[Section, float], float] = lru_cache(maxsize=256)(colebrook)


def zeta_of(fitting: Fitting, site: Site) -> Zeta:
    """Return ζ for one piece of this fitting: as the case gives it, or else by the rule for its kind."""
    pipe, kind = site.pipe, fitting.kind
    if fitting.zeta is not None:
        return Zeta(fitting.zeta, CASE, pipe, is_final=True)
    if fitting.kv:
        zeta = fittings.FROM_KV(site.sheet, A=pipe.section.area, Q_0=fitting.kv)
        return Zeta(zeta, CASE, pipe, is_final=True)
    if kind.rule == "tee":
        return _tee(fitting, site)
    if (final := _in_either_regime(fitting, site)) is not None:
        return Zeta(final, kind.source, pipe, is_final=True)
    return Zeta(float(_turbulent(fitting, site)), kind.source, pipe)


def _turbulent(fitting: Fitting, site: Site) -> float:
    kind, bore = fitting.kind, site.bore
    if kind.rule in ("fixed", "by-size"):
        return float(kind.zeta) if kind.rule == "fixed" else kind.zeta_at(bore)
    from fluids import fittings as library

    fitting_bore = fitting.bore or bore
    angle = float(fitting.angle or (45 if fitting.type in ("bend-45", "inlet-bevelled") else 90))
    radius_ratio = fitting.radius / bore if fitting.radius else fitting.radius_ratio or BEND_RADIUS_RATIO
    open_area, meter_reynolds = fitting.open_area or 0, max(site.turbulent_reynolds, _LOWEST_METER_REYNOLDS)
    rules: dict[str, Callable[[], float]] = {
        "inlet": library.entrance_sharp,
        # Without a known wall, the edge is taken as thin, which loses most.
        "inlet-projecting": lambda: library.entrance_distance(bore, t=site.pipe.spec.wall or 0.0),
        "inlet-rounded": lambda: library.entrance_rounded(bore, radius_ratio * bore),
        "inlet-bevelled": lambda: library.entrance_beveled(bore, min(fitting.length or 0, bore), angle),
        "inlet-angled": lambda: library.entrance_angled(angle),
        "diffuser": lambda: _diffuser(fitting, site, fitting_bore) + (bore / fitting_bore) ** 4,
        "bend": lambda: fittings.bend(radius_ratio, angle, site.turbulent_friction),
        "corrugated-bend": lambda: fittings.CORRUGATED_BEND_FACTOR * rules["bend"](),
        "mitre": lambda: library.bend_miter(angle),
        "butterfly": lambda: library.K_butterfly_valve_Crane(bore),
        # This style has a strainer and a hinged disc, as slurry needs.
        "foot": lambda: library.K_foot_valve_Crane(bore, style=1),
        "meter": lambda: fittings.flow_meter(fitting.type, bore, fitting_bore, meter_reynolds),
        "screen": lambda: fittings.screen(open_area, fitting.wire, bore, site.flow.reynolds, site.sheet),
        "plate": lambda: fittings.plate(open_area, site.sheet),
    }
    return rules[kind.rule]()


def _in_either_regime(fitting: Fitting, site: Site) -> float | None:
    """Return ζ if it follows the pipe's friction factor or is the energy of a jet, and else None."""
    sheet, bore = site.sheet, site.bore
    match fitting.kind.rule:
        case "coil":
            surcharge = fittings.coil_surcharge((fitting.diameter or 0) / bore, site.flow.reynolds, sheet)
            inputs = {"turns": fitting.turns, "lam": site.flow.friction_factor, "D_w": fitting.diameter}
            return float(fittings.COIL(sheet, b=surcharge, d=bore, **inputs))
        case "bellows":
            return float(fittings.BELLOWS(sheet, lam=site.flow.friction_factor, L=fitting.length, d=bore))
        case "coupler":
            return float(fittings.COUPLER(sheet, lam=site.flow.friction_factor, d=bore))
        case "nozzle":
            return float(fittings.NOZZLE(sheet, d=bore, d_0=fitting.bore))
    return None


def _cone_angle(cone: Fitting, narrow: float, wide: float) -> float:
    if cone.length:
        return 2 * math.degrees(math.atan((wide - narrow) / (2 * cone.length)))
    return float(cone.angle or DIFFUSER_ANGLE)


def _diffuser(cone: Fitting, site: Site, wide: float) -> float:
    from fluids.fittings import diffuser_conical

    narrow = _round_bore(site.pipe)
    angle = _cone_angle(cone, narrow, wide)
    return float(diffuser_conical(narrow, wide, angle=angle, fd=site.turbulent_friction))


def _round_bore(pipe: "Pipe") -> float:
    """Return the bore of a round pipe of the same area."""
    return pipe.section.diameter if pipe.section.is_round else math.sqrt(4 * pipe.section.area / math.pi)


def change_of_bore(site: Site, following: "Pipe") -> tuple[str, Zeta]:
    """Return the type and ζ of the joint at the end of a pipe that leads into one of another bore."""
    from fluids import fittings as library

    pipe, cone, sheet = site.pipe, site.pipe.cone, site.sheet
    bore, next_bore = _round_bore(pipe), _round_bore(following)
    narrow, wide = sorted((bore, next_bore))
    if cone and cone.is_given:
        is_listed_here = any(fitting is cone for fitting in pipe.given.fittings)
        return "cone", zeta_of(cone, site if is_listed_here else replace(site, pipe=following))
    if cone and bore < next_bore:
        source = Citation("fluids", "function", "diffuser_conical")
        return "cone", Zeta(_diffuser(cone, site, wide), source, pipe)
    if bore < next_bore:
        ratio = fittings.AREA_RATIO(sheet, d_1=narrow, d_2=wide)
        if site.flow.is_laminar:
            zeta = fittings.LAMINAR_ENLARGEMENT(sheet, n=site.fluid.flow_index, m=ratio)
            return "enlargement", Zeta(zeta, fittings.LAMINAR_ENLARGEMENT.source, pipe, is_final=True)
        return "enlargement", Zeta(fittings.ENLARGEMENT(sheet, m=ratio), fittings.ENLARGEMENT.source, pipe)
    if not cone:
        source = Citation("fluids", "function", "contraction_sharp")
        return "contraction", Zeta(float(library.contraction_sharp(wide, narrow)), source, following)
    angle = _cone_angle(cone, narrow, wide)
    if math.isclose(angle, fittings.STEEP_CONE_ANGLE):
        return "cone", Zeta(fittings.STEEP_CONE_ZETA, Citation("DSM", "section", "7.2.2"), following)
    if angle > fittings.STEEP_CONE_ANGLE:
        zeta = float(library.contraction_conical(wide, narrow, fd=site.turbulent_friction, angle=angle))
        return "cone", Zeta(zeta, Citation("fluids", "function", "contraction_conical"), following)
    friction = (site.flow.friction_factor + site.flow_in(following).friction_factor) / 2
    ratio = fittings.AREA_RATIO(sheet, d_1=narrow, d_2=wide)
    zeta = fittings.CONICAL_CONTRACTION(sheet, lam=friction, m=ratio, beta=angle)
    return "cone", Zeta(zeta, fittings.CONICAL_CONTRACTION.source, pipe, is_final=True)


def tee_joint(fitting: Fitting, pipe: "Pipe") -> tuple["Pipe", "Pipe"]:
    """Return the pipes that a tee joins. It sits where the flow changes, or else at its pipe's start."""
    if pipe.previous and pipe.given.flow:
        return pipe.previous, pipe
    if pipe.following and pipe.following.given.flow:
        return pipe, pipe.following
    return pipe.previous or pipe, pipe


def _tee(fitting: Fitting, site: Site) -> Zeta:
    """Return Crane's ζ for the run or the branch of a tee, which refers to the combined flow."""
    from fluids import fittings as library

    upstream, downstream = tee_joint(fitting, site.pipe)
    joins = downstream.share > upstream.share
    combined, part = (downstream, upstream) if joins else (upstream, downstream)
    bore, other_share = combined.section.diameter, combined.share - part.share
    if fitting.type == "tee-run":
        branch_bore, run_share, branch_share = fitting.bore or bore, part.share, other_share
    else:
        branch_bore, run_share, branch_share = part.section.diameter, other_share, part.share
    name = f"K_{fitting.type.removeprefix('tee-')}_{'converging' if joins else 'diverging'}_Crane"
    zeta = getattr(library, name)(bore, branch_bore, run_share, branch_share, fitting.angle or 90)
    return Zeta(float(zeta), Citation("fluids", "function", name), combined)
