"""Named solids and insulations, each with its origin and the temperatures at which it is known."""

import math
from functools import cache
from itertools import groupby, pairwise
from typing import NamedTuple

from htcalc.base.errors import InputError, quoted, suggestion
from htcalc.base.numerics import Column, interpolate
from htcalc.fluids.spelling import fold
from htcalc.fluids.tables import columns_of, shipped_rows

_ALIASES = {
    "aluminium": "aluminium-pure",
    "aluminium-2024": "aluminium-2024-T6",
    "aluminium-6061": "aluminium-6061-T6",
    "copper": "copper-pure",
    "iron": "iron-pure",
    "nickel": "nickel-pure",
    "brass": "cartridge-brass",
    "steel": "plain-carbon-steel",
    "carbon-steel": "plain-carbon-steel",
    "stainless": "AISI-304",
    "stainless-steel": "AISI-304",
    "glass": "glass-soda-lime",
    "pyrex": "glass-pyrex",
    "alumina": "alumina-polycrystalline",
    "concrete": "concrete-stone-mix",
    "brick": "common-brick",
    "glass-wool": "glass-fibre",
    "fibreglass": "glass-fibre",
    "rock-wool": "mineral-wool",
    "stone-wool": "mineral-wool",
    "foam-glass": "cellular-glass",
    "PIR": "polyisocyanurate",
    "PUR": "polyurethane-foam",
    "EPS": "expanded-polystyrene",
    "XPS": "extruded-polystyrene",
    "gypsum-board": "plasterboard",
    "drywall": "plasterboard",
    "OSB": "strand-board",
    "teflon": "PTFE",
    "firebrick": "fireclay-brick",
}
_INCROPERA = "Incropera's Tables A.1 to A.3"
_C547 = "ASTM C547's maxima, as the National Insulation Association's calculator fits them"
_INSULATION_ORIGINS = {
    "glass-fibre": _C547,
    "mineral-wool": _C547,
    "cellular-glass": "ASTM C552, at second hand",
    "elastomeric": "ASTM C534, at second hand",
    "polyisocyanurate": "the TIASA handbook of 2001, at second hand",
    "calcium-silicate": "NBR 10662, at second hand; sources differ by 20%",
}


class Family(NamedTuple):
    """Its members' k is taken to hold for so many kelvin `below` and `above` their data."""

    title: str
    below: float
    above: float


ENGINEERING = Family("Metals and other solids", 100, 200)
# It melts, burns or sinters not far above its data, so there it is refused.
INSULATION = Family("Pipe and vessel insulation", 60, 0)
_HANDBOOK_FAMILIES = {
    # The k of a foam or a batt changes by about 0.4% for each kelvin.
    "building-insulation": Family("Building insulation", 50, 35),
    "building": Family("Building materials", 100, 200),
    # Their cp rises by a third in 100 K, and most soften or char soon after.
    "organic": Family("Woods, plastics and rubbers", 100, 75),
    "refractory": Family("Refractories", 300, 200),
}


class Columns(dict[str, Column]):
    """A solid's rho, cp and k against temperature. To ask for one that it lacks is the user's error."""

    def __init__(self, solid: str, columns: dict[str, Column]) -> None:
        super().__init__(columns)
        self.solid = solid

    def __missing__(self, name: str) -> Column:
        lacking = {key: word for key, word in (("rho", "density"), ("cp", "specific heat")) if key not in self}
        options = " and ".join(f"--solid-{key}" for key in lacking)
        raise InputError(f"The data for {self.solid} have no {' or '.join(lacking.values())}. Add {options}.")


class Solid(NamedTuple):
    name: str
    columns: Columns
    origin: str
    family: Family

    @property
    def span(self) -> tuple[float, float]:
        """The least and the greatest temperature at which its k is known."""
        column = self.columns["k"]
        return column[0][0], column[-1][0]

    def is_trusted_at(self, temperature: float) -> bool:
        first, last = self.span
        return first - self.family.below <= temperature <= last + self.family.above

    def mean_k(self, one: float, other: float) -> float:
        """The integral of k between two temperatures, over their difference. Beyond the data, k is the nearest."""
        column, (low, high) = self.columns["k"], sorted((one, other))
        points = [(low, interpolate(column, low))]
        if low == high:
            return points[0][1]
        points += [*(row for row in column if low < row[0] < high), (high, interpolate(column, high))]
        return sum((t1 - t0) * (k0 + k1) for (t0, k0), (t1, k1) in pairwise(points)) / (2 * (high - low))

    def temperature_after(self, start: float, integral: float) -> float:
        """The temperature at which the integral of k from `start` reaches this, in W/m: the inverse of `mean_k`."""
        column, sign = self.columns["k"], 1 if integral > 0 else -1
        k = interpolate(column, start)
        for end, k_end in column[::sign]:
            if (end - start) * sign <= 0:
                continue
            if abs(whole := (end - start) * (k + k_end) / 2) >= abs(integral):
                # k is linear here, so its square is linear in the integral.
                reached = math.sqrt(k**2 + (k_end**2 - k**2) * integral / whole)
                return start + 2 * integral / (k + reached)
            start, k, integral = end, k_end, integral - whole
        return start + integral / k


def _materials(file: str) -> dict[str, list[dict[str, str]]]:
    return {
        name.replace("_", "-"): list(own)
        for name, own in groupby(shipped_rows(file, __file__), lambda row: row["material"])
    }


@cache
def solids() -> dict[str, Solid]:
    found = {}

    def add(name: str, rows: list[dict[str, str]], origin: str, family: Family) -> None:
        known = ("k",) if family is INSULATION else ("rho", "cp", "k")
        found[name] = Solid(name, Columns(name, columns_of(rows, known)), origin, family)

    for name, rows in _materials("solids.csv").items():
        add(name, rows, _INCROPERA, ENGINEERING)
    for name, rows in _materials("insulation.csv").items():
        add(name, rows, _INSULATION_ORIGINS[name], INSULATION)
    for name, rows in _materials("handbook.csv").items():
        add(name, rows, rows[0]["origin"], _HANDBOOK_FAMILIES[rows[0]["family"]])
    return found


def aliases_of(name: str) -> list[str]:
    return [alias for alias, meant in _ALIASES.items() if meant == name]


def solid_names() -> list[str]:
    return sorted([*solids(), *_ALIASES], key=str.casefold)


@cache
def find_solid(text: str) -> Solid:
    wanted = fold(text).replace("aluminum", "aluminium").replace("fiber", "fibre")
    for name in solid_names():
        if fold(name) == wanted:
            return solids()[_ALIASES.get(name, name)]
    raise InputError(
        f"there is no solid named {quoted(text)}; `htcalc solids` lists them.{suggestion(text, solid_names())}"
    )
