"""What the working of any stream assumes, with an estimate of the error where that fails."""

import math
import re
from functools import cache

from htcalc.correlations import mixed
from htcalc.correlations.assumption import Assumption
from htcalc.correlations.record import UNIFORM_FLUX
from htcalc.correlations.selection import nearest
from htcalc.engine.assume import verify, verify_in_words
from htcalc.engine.correlate import apply, in_play
from htcalc.engine.fluid_checks import FLUID_ASSUMPTIONS, SINGLE_PHASE
from htcalc.engine.medium import Medium
from htcalc.engine.work import GRAVITY, MAIN, Work
from htcalc.problems.shared import quantities as common
from htcalc.problems.shared.stream.balance import T_OUT
from htcalc.units import kinds
from htcalc.units.showing import both_scales, figure, shown

# An error is warned of beyond this share, or beyond the correlation's stated accuracy if that is more.
TOLERATED = 0.15
# A pressure drop feels the wall far more than h does, and warm water alone moves it by a fifth.
TOLERATED_DROP = 1.5
# Smaller differences of temperature than this are of no account, whatever their share.
_LEAST_WARMING = 0.5
_NEAR_JUMP = 1.25

STEADY_PRESSURE = Assumption(
    "a gas at one pressure",
    ("dp/p <= 0.1",),
    "compressible",
    "The gas expands as it goes, so dp is off by half that share or more.",
    "Give the mean of the inlet's and the outlet's --pressure, with --mass-flow where there is one.",
)
NO_BUOYANCY = Assumption(
    "no buoyancy",
    (),
    "mixed-convection",
    "That is a rough figure; in upright flow, buoyancy may also lower h.",
    "If it suits the case, give it as --h.",
    criterion="free convection would add under 15% to h",
)
NO_FRICTIONAL_HEAT = Assumption(
    "no frictional heat",
    (),
    "out-of-range",
    "The heat balance leaves that out.",
    "Count it as heat into the fluid, or slow the flow.",
    criterion="friction makes under 15% of the heat",
)
NO_THROTTLING = Assumption(
    "no cooling by expansion",
    (),
    "compressible",
    "The heat balance leaves out this Joule-Thomson effect.",
    "Add it to the outlet's temperature.",
    criterion=f"the fall in pressure moves a gas's outlet by under {_LEAST_WARMING} K, or under 15% of its change",
)
NO_JUMP = Assumption(
    "no jump nearby",
    (),
    "transition",
    "The real change is gradual, so h may lie anywhere between.",
    criterion="no form that starts within 25% of this Re differs by more than the accuracy",
)
STREAM_ASSUMPTIONS = (*FLUID_ASSUMPTIONS, STEADY_PRESSURE, NO_BUOYANCY, NO_FRICTIONAL_HEAT, NO_JUMP)


@cache
def _stated_share(accuracy: str) -> float:
    stated = re.match(r"about (\d+)%", accuracy)
    return int(stated[1]) / 100 if stated else 0.0


def is_off(work: Work, used: float, better: float) -> bool:
    """Whether a value is further from a better one than is tolerated."""
    stated = _stated_share(work.selections[MAIN].choice.accuracy) if MAIN in work.selections else 0.0
    return abs(used - better) > max(TOLERATED, stated) * abs(better)


def is_drop_off(factor: float) -> bool:
    return not 1 / TOLERATED_DROP <= factor <= TOLERATED_DROP


def about(value: float, kind: kinds.Kind = kinds.COEFFICIENT) -> str:
    return f"about {shown(value, kind, digits=3)}"


def watch_phase(work: Work, medium: Medium, bulk: float, *walls: str) -> None:
    """Warn of a phase change at the outlet or the wall, and of a gas that loses much of its pressure."""
    if T_OUT in work and medium.phase and (change := medium.phase.change_at(work[T_OUT])):
        failure = f"The outlet, at {both_scales(work[T_OUT])}, is {change}. The stream itself changes phase."
        verify_in_words(work, SINGLE_PHASE, failure)
    elif known := [work[wall] for wall in walls if wall in work]:
        medium.watch(work, bulk, max(known, key=lambda wall: abs(wall - bulk)), "The wall")
    if medium.is_compressible:
        verify(work, STEADY_PRESSURE)


def watch_buoyancy(work: Work, medium: Medium, size: float, power: int, graetz: float | None = None) -> None:
    """`power` joins forced and free convection. `graetz` is that of a laminar flow between walls at one temperature."""
    if not work[common.H]:
        return
    difference = work[common.FLUX] / work[common.H]
    film = medium.at(work.trial(), max(work[common.T_SURFACE] - difference / 2, 1.0), "film temperature")
    if not {"beta", "nu", "k", "Pr"} <= film.keys():
        return
    # Beside the critical point β is no guide to a difference of density, which cannot pass the density itself.
    grashof = GRAVITY * min(1.0, abs(film["beta"] * difference)) * size**3 / film["nu"] ** 2
    forced = work[common.H] * size / film["k"]
    nusselt = mixed.combined(forced, mixed.free_nusselt(grashof * film["Pr"], film["Pr"]), power)
    if graetz:
        # Each estimate runs high somewhere: this one in an oil's entry region, the other in a long tube.
        nusselt = min(nusselt, mixed.brown_gauvin(graetz, grashof))
    elif UNIFORM_FLUX in work.selections[MAIN].case:
        # The higher h narrows the difference that drives it.
        nusselt = forced * (nusselt / forced) ** 0.8
    failure = None
    if nusselt > forced and is_off(work, nusselt, forced):
        h_mixed = nusselt * film["k"] / size
        failure = f"Gr is {figure(grashof, 3)}, and in so slow a flow buoyancy would raise h to {about(h_mixed)}."
    verify_in_words(work, NO_BUOYANCY, failure)


def watch_frictional_heat(work: Work, medium: Medium, friction: float, velocity: float) -> None:
    """`friction` is the work that pushes the fluid, for each area of heated wall."""
    values, h, flux = work.values, work[common.H], work[common.FLUX]
    overall = values.get("U", h)
    if not h or (medium.is_compressible and "cp" not in values):
        return
    if medium.is_compressible:
        # A gas cools by expansion as much as friction warms it. What is left is the recovery of its speed at the wall.
        warming = values.get("Pr", 1.0) ** (1 / 3) * velocity**2 / (2 * values["cp"])
        friction = overall * warming / max(1.0, values.get("NTU", 0.0))
    else:
        # Across the film, or along the stream.
        along = friction * values["A"] / (values["m"] * values["cp_m"]) if work.knows("A*m*cp_m") else 0.0
        warming = max(friction / h, min(along, friction / overall))
    if warming <= _LEAST_WARMING:
        return
    failure = None
    if friction > TOLERATED * abs(flux):
        area, kind = (work[common.AREA], kinds.POWER) if common.AREA in work else (1.0, kinds.HEAT_FLUX)
        failure = (
            f"Friction makes {about(friction * area, kind)}, beside the wall's {shown(flux * area, kind, digits=3)}."
        )
    verify_in_words(work, NO_FRICTIONAL_HEAT, failure)


def watch_throttling(work: Work, passage: Work, change: float, units: float) -> None:
    """A real gas cools as its pressure falls. `passage` is the sheet with dp, and `change` that from inlet to outlet.

    Over its transfer `units`, the wall makes up some of that.
    """
    if not passage.knows("dp*beta*T_ref*rho*cp"):
        return
    shift = passage["dp"] * (1 - passage["beta"] * passage["T_ref"]) / (passage["rho"] * passage["cp"])
    if units:
        shift *= -math.expm1(-units) / units
    if abs(shift) > _LEAST_WARMING:
        failure = None
        if abs(shift) > TOLERATED * abs(change):
            fall = about(passage["dp"], kinds.PRESSURE_DIFFERENCE)
            moved = shown(shift, kinds.TEMPERATURE_DIFFERENCE, digits=2)
            failure = f"The pressure falls by {fall}, which moves the outlet by {moved}."
        verify_in_words(work, NO_THROTTLING, failure)


def watch_jumps(work: Work) -> None:
    """Warn where a form that takes over at a nearby Re would give another Nu here."""
    selection = work.selections[MAIN]
    if work.held or len(choices := in_play(work, selection.family, selection.case)) == 1:
        return
    for shift in (1 / _NEAR_JUMP, _NEAR_JUMP):
        shifted = work.values | {"Re": work[common.RE] * shift}
        if not any(limit.miss(shifted) for limit in selection.choice.regime):
            continue
        other = nearest(choices, shifted)
        ratio = apply(work.trial(), other) / apply(work.trial(), selection.choice)
        if is_off(work, math.exp(abs(math.log(ratio))), 1.0):
            failure = (
                f"Re is {figure(work[common.RE])}, near the jump to {other.name}, which would make h"
                f" {about(work[common.H] * ratio)}."
            )
            verify_in_words(work, NO_JUMP, failure)
