"""Properties interpolated in a table against temperature."""

import csv
import math
import os
from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from htcalc.base.numerics import Column, interpolate
from htcalc.fluids.coolprop import State
from htcalc.fluids.phase import Phase, checked

# These fall by decades over a table, so they are interpolated in their logarithm.
_LOGARITHMIC = ("mu", "nu", "Pr")


def shipped_rows(file: str, beside: str = __file__) -> list[dict[str, str]]:
    """A table in the data folder beside a module."""
    with open(os.path.join(os.path.dirname(beside), "data", file), encoding="utf-8", newline="") as text:
        return list(csv.DictReader(text))


def columns_of(rows: Sequence[Mapping[str, str]], names: Sequence[str]) -> dict[str, Column]:
    """The filled cells of a shipped table, whose headers are a name and then a unit, as in rho_kg_m3."""
    headers = {header.partition("_")[0]: header for header in rows[0]}
    columns = {
        name: [(float(row["T_K"]), float(row[headers[name]])) for row in rows if row[headers[name]]] for name in names
    }
    return {name: column for name, column in columns.items() if column}


class TableFluid:
    """A fluid whose table ignores pressure. A property is known only between its own first and last row."""

    def __init__(self, name: str, origin: str, columns: Mapping[str, Column], state: str = "as tabulated") -> None:
        self.name, self.columns = name, dict(columns)
        if "beta" not in columns and len(columns.get("rho", ())) > 1 and not _is_compressed(columns["rho"]):
            self.columns["beta"] = _expansion(columns["rho"])
            origin += "; β from the slope of ρ"
        temperatures = [temperature for column in columns.values() for temperature, _ in column]
        self.whole = Phase(name, state, origin, self._look_up, min(temperatures), max(temperatures))

    def with_phase_changes(self, t_freeze: float | None, t_boil: float | None) -> "TableFluid":
        self.whole = replace(self.whole, t_freeze=t_freeze, t_boil=t_boil)
        return self

    def with_doubts(self, doubts: Callable[[float], Sequence[str]]) -> "TableFluid":
        self.whole = replace(self.whole, doubts=doubts)
        return self

    def phase(self, temperature: float, pressure: float, role: str) -> Phase:
        return checked(self.whole, temperature, role)

    def span(self) -> tuple[float, float]:
        return self.whole.t_min, self.whole.t_max

    def _look_up(self, temperature: float) -> State:
        return {
            name: interpolate(column, temperature, log=name in _LOGARITHMIC)
            for name, column in self.columns.items()
            if column[0][0] <= temperature <= column[-1][0]
        }


def _is_compressed(density: Column) -> bool:
    """A saturated vapour grows denser as it warms, because its pressure rises; that slope is not β."""
    return density[-1][1] > 1.05 * density[0][1]


def _expansion(density: Column) -> Column:
    slopes = [((t0 + t1) / 2, -math.log(rho1 / rho0) / (t1 - t0)) for (t0, rho0), (t1, rho1) in pairwise(density)]
    # Carried out to the end rows along the nearest two slopes: a gas's β changes by a tenth over one interval.
    ends = []
    for (end, _), ((t0, beta0), (t1, beta1)) in ((density[0], (slopes * 2)[:2]), (density[-1], (slopes * 2)[-2:])):
        ends.append((end, beta0 if t0 == t1 else beta0 + (beta1 - beta0) * (end - t0) / (t1 - t0)))
    return [ends[0], *slopes, ends[1]]


def shipped_fluid(name: str, file: str, origin: str) -> TableFluid:
    return TableFluid(name, origin, columns_of(shipped_rows(file), ("rho", "mu", "k", "cp", "beta")), "liquid")
