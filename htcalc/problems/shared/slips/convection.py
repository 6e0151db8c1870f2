"""The slips of taking the wrong length, area, temperature or formula."""

import math
from collections.abc import Iterator

from htcalc.correlations import free
from htcalc.correlations.record import ISOTHERMAL, UNIFORM_FLUX
from htcalc.engine.problem import Problem, SlipFinder
from htcalc.engine.slip import Alterations, Slip, renamed, times, with_operands
from htcalc.engine.solution import Solution
from htcalc.problems.shared.slips.forms import opposite_case, wrong_regime
from htcalc.units import kinds
from htcalc.units.reading import ZERO_CELSIUS
from htcalc.units.showing import shown

_GROUPS = ("Re", "Gr", "Ra")


def _differences(problem: Problem, right: Solution) -> Iterator[Slip]:
    if "t_fluid" in right.given and "t_surface" in right.given:
        shifted = with_operands(
            lambda values: {"T_inf": values["T_inf"] - math.copysign(ZERO_CELSIUS, values["T_s"] - values["T_inf"])},
            "q",
            "flux",
        )
        yield Slip(
            "celsius-for-kelvin",
            "You added 273 to a temperature difference. A difference is the same in K and °C.",
            alterations=shifted,
        )


def _local(problem: Problem, right: Solution) -> Iterator[Slip]:
    if not right.results.get("h_local") or not right.results.get("h"):
        return
    ratio = right["h_local"] / right["h"]
    yield Slip(
        "local-for-average",
        "You used the local value where the average is wanted. Use the mean Nusselt number over the whole length.",
        alterations={"h": times(ratio)},
        figures=lambda numbers: {
            "h": numbers["h"] if right.correlation else numbers["h_local"],
            **renamed(Nu="Nu_local")(numbers),
        },
    )
    if "Cf" in right.results and "Cf_local" in right.results:
        message = "You used the local friction coefficient where the average is wanted."
        yield Slip("local-for-average", message, alterations={"Cf": lambda _, values: values["Cf_x"]})
    yield Slip(
        "average-for-local",
        "You used the average where the local value is wanted. Use the local Nusselt number at that station.",
        figures=renamed(h_local="h", Nu_local="Nu", heat_flux_local="heat_flux"),
    )


def _areas(problem: Problem, right: Solution) -> Iterator[Slip]:
    if "sides" in right.inputs:
        counted = 3 - float(right.inputs["sides"])
        words = "one side, but both are" if counted == 1 else "both sides, but only one is"
        yield Slip("sides", f"You counted {words} in the fluid. Correct the area by a factor of 2.", {"sides": counted})
    if "diameter" in right.given and "area" in right.results:
        yield Slip(
            "area",
            "Your area lacks π: it is the whole wetted surface, not its outline.",
            alterations={"A": times(1 / math.pi)},
        )

        section: Alterations = {"A": lambda _, values: math.pi * values["D"] ** 2 / 4}
        yield Slip(
            "area", "You used the cross-section, πD²/4, for the area. Use the wetted surface.", alterations=section
        )
        doubled = with_operands(lambda values: {"D": 2 * values["D"]}, "A", "P_h")
        yield Slip(
            "radius-for-diameter",
            "You put the diameter where the area's formula takes the radius.",
            alterations=doubled,
        )


def _lengths(problem: Problem, right: Solution) -> Iterator[Slip]:
    symbol, steps = right.length_symbol, (*_GROUPS, "h")
    for declared in problem.inputs:
        if declared.name.endswith("diameter") and declared.name in right.given:
            size = float(right.given[declared.name])
            yield Slip(
                "radius-for-diameter",
                f"You used the radius where {declared.flag} is a diameter. Double it.",
                {declared.name: size / 2},
            )
            yield Slip(
                "radius-for-diameter",
                f"You took {declared.flag} for a radius and doubled it. It is the diameter.",
                {declared.name: size * 2},
            )
    if symbol in ("D", "D_h"):
        for where, place in (
            (steps, "throughout the correlation"),
            (_GROUPS, "in Re or Ra"),
            (("h",), "in h = Nu k/D"),
            (("A", "P_h"), "in the area"),
        ):
            halved = with_operands(lambda values: {symbol: values.get(symbol, 0.0) / 2}, *where)
            yield Slip("radius-for-diameter", f"You used the radius {place}. Use the diameter.", alterations=halved)
    for declared in problem.inputs:
        if (
            symbol
            and declared.kind is kinds.LENGTH
            and declared.name in right.inputs
            and declared.symbol not in (symbol, "e_r", "t_b")
        ):
            for where, place in ((steps, "as the characteristic length"), (("h",), "to turn Nu into h")):
                swapped = with_operands(renamed(**{symbol: declared.symbol}), *where)
                fix = f"Use {symbol} = {shown(right.symbols[symbol], kinds.LENGTH)}."
                yield Slip(
                    "characteristic-length",
                    f"You used the {declared.label.lower()} {place}. {fix}",
                    alterations=swapped,
                )


def _temperatures(problem: Problem, right: Solution) -> Iterator[Slip]:
    if (
        "props_at" not in problem.declared
        or "t_ref" not in right.results
        or {"fluid", "fluid_table"}.isdisjoint(right.inputs)
    ):
        return
    numbers = right.numbers
    names = ("t_fluid", "t_surface", "t_in", "t_out", "t_bulk", "t_hot", "t_cold", "t_inner", "t_outer", "t_sat")
    places = {problem.variables[name].label.lower(): numbers[name] for name in names if name in numbers}
    bulk = numbers.get("t_fluid", right["t_ref"])
    places["film temperature"] = (bulk + numbers.get("t_surface", bulk)) / 2
    reference = right.correlation.choice.correlation.reference.value if right.correlation else "reference temperature"
    for place, temperature in places.items():
        if abs(temperature - right["t_ref"]) > 0.1:
            yield Slip(
                "property-temperature",
                f"You took the properties at the {place}, {shown(temperature, kinds.TEMPERATURE)}. "
                f"Take them at the {reference}, {shown(right['t_ref'], kinds.TEMPERATURE)}.",
                {"props_at": temperature},
            )


def _buoyancy(problem: Problem, right: Solution) -> Iterator[Slip]:
    if "Gr" not in right.results or "t_ref" not in right.results:
        return
    yield Slip(
        "celsius-for-kelvin",
        "You put degrees Celsius into β = 1/T. Use kelvin.",
        alterations={"beta": lambda _, values: 1 / (values["T_ref"] - ZERO_CELSIUS)},
    )
    if abs(right.properties.get("beta", 0.0) * right["t_ref"] - 1) > 0.1:
        yield Slip(
            "ideal-gas-beta",
            "You used β = 1/T, which holds only for an ideal gas. Look this fluid's β up.",
            alterations={"beta": lambda _, values: 1 / values["T_ref"]},
        )
    yield Slip(
        "grashof-for-rayleigh",
        "You used Gr where the correlation takes Ra. Multiply by Pr.",
        alterations={"Ra": lambda parsed, values: parsed.evaluate(values) / values["Pr"]},
    )


def radiation(problem: Problem, right: Solution) -> Iterator[Slip]:
    if not right.given.get("emissivity"):
        return
    temperatures = {each.symbol for each in problem.variables.values() if each.kind is kinds.TEMPERATURE}
    in_celsius = with_operands(
        lambda values: {name: values[name] - ZERO_CELSIUS for name in temperatures if name in values}, "q_rad", "h_rad"
    )
    yield Slip(
        "celsius-for-kelvin", "You put degrees Celsius into the radiation law. T⁴ needs kelvin.", alterations=in_celsius
    )
    omitted = dict.fromkeys(("q_rad", "h_rad"), times(0.0))
    yield Slip("radiation-omitted", "You left out radiation. Add it to the convection.", alterations=omitted)
    yield Slip(
        "radiation-included",
        "Your q includes radiation. Here q is convection alone; check q_total.",
        figures=renamed(q="q_total"),
    )


def _formulas(problem: Problem, right: Solution) -> Iterator[Slip]:
    if "Re" in right.results and "mu" in right.properties and "t_fluid" in right.given:
        message = "You divided by μ in Re. Divide by ν = μ/ρ."
        yield Slip("viscosity", message, alterations=with_operands(renamed(nu="mu"), "Re"))
    if right.given.get("angle"):
        yield Slip("tilt-omitted", "You left out the tilt. Use g cos θ in place of g.", {"angle": 0.0})
    if right.correlation and right.correlation.id == "pohlhausen":
        message = "You used 0.644, a misprint in some notes. The constant is 0.664."
        yield Slip("misprint", message, alterations={"Nu": times(0.644 / 0.664)})
    for name, value in right.given.items():
        if isinstance(value, float) and name in ("diameter", "gap") and value < 0.2:
            flag = problem.declared[name].flag
            yield Slip("unit-factor", f"You left {flag} in millimetres. Convert it to metres.", {name: value * 1000})


def measurement(problem: Problem, right: Solution) -> Iterator[Slip]:
    if "h_correlation" in right.results:
        yield Slip(
            "correlation-for-measured",
            "That is the correlation's value. The measured h is q/(A ΔT), from the data alone.",
            figures=renamed(h="h_correlation", Nu="Nu_correlation"),
        )


CONVECTION_SLIPS: tuple[SlipFinder, ...] = (
    _differences,
    _local,
    _areas,
    _lengths,
    _temperatures,
    _buoyancy,
    radiation,
    wrong_regime,
    opposite_case("wrong-face", free.STABLE, free.UNSTABLE),
    opposite_case("boundary-condition", ISOTHERMAL, UNIFORM_FLUX, must_be_in_range=True),
    _formulas,
)
