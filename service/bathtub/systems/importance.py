"""How much each part matters to a block."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from bathtub.stats.segments import Floats
from bathtub.systems.hazards import failing, lasting
from bathtub.systems.lives import PERFECT, Hazards, Life, Named, parts_first
from bathtub.systems.structure import Structure


@dataclass(frozen=True)
class Importance:
    """Of one unit of a part, at each horizon. Where there are several units, their mean."""

    part: str
    units: int
    reliability: Floats
    birnbaum: Floats  # R(unit up) − R(unit down)
    criticality: Floats  # the share of the block's failures that a perfect unit would avert; NaN if none


class Importances:
    """Differentiates the blocks by their parts. A standby group is one part to the blocks above it."""

    def __init__(self, structure: Structure, hazards: Hazards) -> None:
        self._structure, self._hazards = structure, hazards
        self._diagram = structure.diagram
        self._row = {name: row for row, name in enumerate(self._diagram.blocks)}
        self._standby = {name for name, block in self._diagram.blocks.items() if block.standby}
        self._within: dict[Life, Floats] = {}
        self._ranked: dict[str, tuple[list[Importance], list[str | None]]] = {}

    def of_parts(self, name: str) -> list[Importance]:
        """The block's own parts and, for a top block, its machines."""
        return self._rank(name)[0]

    def weakest(self, name: str) -> list[str | None]:
        """At each horizon, the machine whose units account for most of the block's failures."""
        return self._rank(name)[1]

    def _rank(self, name: str) -> tuple[list[Importance], list[str | None]]:
        if name in self._ranked:
            return self._ranked[name]
        blocks, block = self._diagram.blocks, self._diagram.blocks[name]
        fails = failing(self._hazard(name))
        if block.standby:
            units = {part: block.parts.count(part) * block.copies for part in block.parts}
            ends = list(units)
            slope, gain = self._of_members(name, ends) * np.array(list(units.values()))[:, None]
            names = ends
        else:
            units = self._diagram.units_in(name, closed=self._standby)
            derivatives = self._derivatives(self._structure.life(name))
            # A shared unit that was factored out of a standby group stands beside it.
            shared = sorted(self._structure.parts[name].shared - units.keys())
            units.update({part: 1 for part in shared if derivatives[0, self._row[part]].any()})
            ends = [
                part for part in units if part != name and (part in self._standby or not blocks[part].parts)
            ]
            names = list(dict.fromkeys([*block.parts, *ends]))
            slope, gain = derivatives[:, [self._row[part] for part in names]]
        averted = np.divide(gain, fails, out=np.full(gain.shape, np.nan), where=fails > 1e-200)

        listed = len(names) if name in self._diagram.tops else len(set(block.parts))
        parts = [
            Importance(
                part,
                units[part],
                lasting(self._hazard(part)),
                slope[row] / units[part],
                averted[row] / units[part],
            )
            for row, part in enumerate(names[:listed])
        ]
        row_of = {part: row for row, part in enumerate(names)}
        self._ranked[name] = parts, self._weakest(ends, averted[[row_of[part] for part in ends]])
        return self._ranked[name]

    def _weakest(self, parts: list[str], averted: Floats) -> list[str | None]:
        weakest: list[str | None] = []
        for horizon, shares in enumerate(averted.T):
            if not (shares > 0).any():
                weakest.append(None)
                continue
            # In parallel every unit can save the block, so the one that fails most is named.
            tied = [parts[row] for row in np.flatnonzero(shares >= shares.max() * (1 - 1e-6))]
            part = max(tied, key=lambda part: self._hazard(part)[horizon])
            weakest.append(self.weakest(part)[horizon] if self._diagram.blocks[part].parts else part)
        return weakest

    def _hazard(self, name: str) -> Floats:
        return self._hazards[self._structure.life(name)]

    def _of_members(self, name: str, members: list[str]) -> Floats:
        """A standby group has no slopes at one moment, so each member is made perfect in turn."""
        perfect = [self._hazards[self._structure.life_with([name, part], PERFECT)] for part in members]
        gain = np.maximum(failing(self._hazard(name)) - failing(np.array(perfect)), 0)
        fails = failing(np.array([self._hazard(part) for part in members]))
        return np.array([np.divide(gain, fails, out=np.full(gain.shape, np.nan), where=fails > 1e-200), gain])

    def _derivatives(self, whole: Life) -> Floats:
        """For every block inside, summed over its units: the slope, and the gain from making it perfect."""
        for life in parts_first([whole], lambda part: part not in self._within):
            if life is whole or isinstance(life, Named):
                self._within[life] = self._chain_rule(life)
        return self._within[whole]

    def _chain_rule(self, whole: Life) -> Floats:
        hazard = self._hazards[whole]
        total = np.zeros((2, len(self._row), len(hazard)))
        if isinstance(whole, Named):
            total[0, self._row[whole.name]], total[1, self._row[whole.name]] = 1, failing(hazard)
            if whole.name in self._standby and not self._structure.parts[whole.name].shared:
                return total
        slopes: defaultdict[Life, Floats] = defaultdict(lambda: np.zeros_like(hazard))
        slopes[whole] += 1
        unnamed = parts_first([whole], lambda part: part is whole or not isinstance(part, Named))
        for life in reversed([life for life in unnamed if life.parts]):
            for part, slope in zip(life.parts, life.slopes(self._hazards.of_parts(life)), strict=True):
                slopes[part] += slopes[life] * slope
        for part, slope in slopes.items():
            if part is not whole and isinstance(part, Named):
                total += slope * self._within[part]
        return total
