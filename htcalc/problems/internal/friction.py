"""Darcy's friction factor in a straight passage, and what a pressure drop worked from it leaves out."""

from htcalc.correlations import tube
from htcalc.correlations.assumption import Assumption
from htcalc.engine.assume import verify, verify_in_words
from htcalc.engine.medium import Medium
from htcalc.engine.work import Work
from htcalc.problems.shared import quantities as common
from htcalc.problems.shared.pipes import ROUGHNESS
from htcalc.problems.shared.stream.balance import T_OUT
from htcalc.problems.shared.stream.checks import TOLERATED, about, is_drop_off
from htcalc.units import kinds
from htcalc.units.showing import figure
from htcalc.units.variable import Variable

SMOOTH_FRICTION = Variable("f_smooth", "f_smooth", kinds.NUMBER, "f if smooth")
_RELATIVE_ROUGHNESS = Variable("relative_roughness", "e_D", kinds.NUMBER, "Relative roughness")
_ENTRY_LOSS = Variable("dp_entry", "dp_e", kinds.PRESSURE_DIFFERENCE, "Entry loss")
_ACCELERATION = Variable("dp_acceleration", "dp_a", kinds.PRESSURE_DIFFERENCE, "Acceleration loss")

WITHIN_COLEBROOK = Assumption(
    "a roughness within the Moody chart",
    ("e_D <= 0.05",),
    "out-of-range",
    "Colebrook's equation is extrapolated, and bumps so large also narrow the passage: f may be far higher.",
    "Check the unit of --roughness.",
)
FRICTION_ALONE = Assumption(
    "a pressure drop of friction alone",
    (),
    "variable-properties",
    "Only dp is affected.",
    "Add the two.",
    criterion="the density changes by under half, or the acceleration takes under 15% of dp",
)
ASSUMPTIONS = (WITHIN_COLEBROOK, FRICTION_ALONE)


def straight(work: Work, diameter: str, *, is_turbulent: bool) -> None:
    """`diameter` is a symbol. Below Re 3000, fRe must be on the sheet."""
    if is_turbulent or work[common.RE] >= tube.TURBULENT_FROM:
        _turbulent(work, diameter)
    elif work[common.RE] < tube.LAMINAR_BELOW:
        work.let(
            common.FRICTION, "fRe/Re", "Darcy's, laminar" + ("; roughness has no effect" if ROUGHNESS in work else "")
        )
    else:
        end = work.aside(quiet=True)
        end.keep(common.RE, tube.TURBULENT_FROM)
        _turbulent(end, diameter)
        work.put(Variable("f_turb", "f_turb", kinds.NUMBER, "f at Re 3000"), end[common.FRICTION], "")
        work.let(
            common.FRICTION, "fRe/2300 + (Re - 2300)/(3000 - 2300)*(f_turb - fRe/2300)", "Darcy's, between the regimes"
        )


def _turbulent(work: Work, diameter: str) -> None:
    if not work.values.get(ROUGHNESS.symbol):
        work.let(common.FRICTION, tube.PETUKHOV_FRICTION, "Darcy's; Petukhov, smooth")
        return
    work.let(SMOOTH_FRICTION, tube.PETUKHOV_FRICTION)
    relative = work.let(_RELATIVE_ROUGHNESS, f"e_r/{diameter}")
    work.put(common.FRICTION, tube.colebrook(work[common.RE], relative), "Darcy's; Colebrook's equation")
    verify(work, WITHIN_COLEBROOK)


def remark_on_inlet(work: Work, diameter: str) -> None:
    """Whether the flow enters developed is not known, and books take it so. Hence a remark, and no warning."""
    reynolds, drop = work[common.RE], work[common.PRESSURE_DROP]
    if reynolds < tube.LAMINAR_BELOW:
        # Shah's excess over the developed drop in a round tube, in dynamic pressures.
        # Its constants were checked against public implementations of Shah and London's equation 192.
        x = work[common.LENGTH] / (work[diameter] * reynolds)
        excess = 13.76 * x**0.5 + (1.25 + 64 * x - 13.76 * x**0.5) / (1 + 2.1e-4 / x**2) - 64 * x
        work.keep(_ENTRY_LOSS, excess * work["rho"] * work["u_m"] ** 2 / 2)
        if work[_ENTRY_LOSS] > TOLERATED * drop:
            work.remark("Entry loss", "about {dp_e} more, if the velocity profile starts flat")


def watch_acceleration(work: Work, medium: Medium) -> None:
    """A stream that expands must also be sped up."""
    if not (medium.phase and T_OUT in work and common.MASS_FLOW in work) or medium.phase.change_at(work[T_OUT]):
        return
    trial = work.trial()
    inlet, outlet = (medium.at(trial, work[end], "").get("rho", 1.0) for end in (common.T_IN, T_OUT))
    work.keep(_ACCELERATION, (work[common.MASS_FLOW] / work["A_c"]) ** 2 * (1 / outlet - 1 / inlet))
    if abs(work[_ACCELERATION]) <= TOLERATED * work[common.PRESSURE_DROP]:
        return
    if is_drop_off(inlet / outlet):
        failure = (
            f"The outlet's velocity is {figure(inlet / outlet, 3)} times the inlet's, which takes"
            f" {about(work[_ACCELERATION], _ACCELERATION.kind)} beside the friction."
        )
        verify_in_words(work, FRICTION_ALONE, failure)
    else:
        work.remark("Acceleration", "{dp_a} more, as the density changes")
