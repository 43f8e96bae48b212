"""What a horseshoe proves. docs/arguments/horseshoe.md has the theorems."""

from __future__ import annotations

from dataclasses import replace
from fractions import Fraction

from ....system.equations import Equations
from ....system.kinds import CanonicalSystem
from ....system.text.printing import compact
from ...conclusions.chaos import Chaos, Hyperbolic
from ...conclusions.not_integrable import FewIntegrals, NotIntegrable
from ...shared.almost_all import corollary
from ...shared.conclusion import Claim, Conclusion
from ...shared.numbers import decimal_parts
from ...shared.return_map.level import freedom_of, setting_on_level
from ...shared.setting import Setting
from .witness import HorseshoeWitness


def claim_of(equations: Equations, witness: HorseshoeWitness) -> Claim:
    setting = replace(setting_on_level(equations, witness), graph=bool(witness.links))
    freedom = freedom_of(equations, witness)
    conclusions: list[Conclusion] = []
    if witness.entropy is not None:
        conclusions.append(Chaos(witness.entropy, _place(equations, witness)))
    conclusions += _on_integrals(equations, setting, freedom, witness.real)
    conclusions.append(Hyperbolic(witness.expanding, freedom - witness.expanding))
    return Claim(setting, (*conclusions, *corollary(witness, conclusions)))


def _on_integrals(
    equations: Equations, setting: Setting, freedom: int, real: bool
) -> list[Conclusion]:
    found: list[Conclusion] = [
        NotIntegrable(sense="Bogoyavlensky", where="phase space", real_analytic=real)
    ]
    kind = equations.kind
    # With two degrees of freedom, the count on the level says the same.
    is_large = isinstance(kind, CanonicalSystem) and kind.freedom > 2
    if is_large and setting.energy is not None and not setting.slices:
        found.append(NotIntegrable(sense="Liouville", where="energy level", real_analytic=real))
    # Across a subspace the horseshoe sees nothing. And a count is beside H, so H must be fixed.
    if setting.subspace or (setting.energy is None) != (equations.energy_function is None):
        return found
    # A complex horseshoe may have no past: only a real one is sure to have a contracting secant.
    most = max(0, freedom - 3) if real else freedom - 2
    beside = tuple(text for text, _ in setting.levels)
    # Nor may a count be beside an integral that neither the system nor the reduction names.
    if not {*beside} <= {*map(compact, equations.integral_texts), *setting.reduced_by}:
        return found
    if setting.energy is not None or setting.levels:
        found.append(FewIntegrals(at_most=most, where="level", real_analytic=real))
    return [
        *found,
        FewIntegrals(at_most=most, where="phase space", beside=beside, real_analytic=real),
    ]


def _place(equations: Equations, witness: HorseshoeWitness) -> tuple[str, ...]:
    """The centre of box 0, unless the box is too large for that to say where the orbits pass."""
    box = witness.boxes[0]
    centre, radii, *columns = (
        [decimal_parts(entry.split()[0])[0] for entry in row.split(",")]
        for row in (box.centre, box.radii, *box.frame)
    )
    del columns[freedom_of(equations, witness)]  # The box has no extent along F.
    for k, value in enumerate(centre):
        extent = sum(abs(column[k]) * radius for column, radius in zip(columns, radii, strict=True))
        if 100 * extent > 1 + abs(value) or 10 * extent > 1:
            return ()
    return tuple(map(_rounded, centre))


def _rounded(value: Fraction) -> str:
    """To three decimal places, in exact arithmetic."""
    units = round(value * 1000)
    return f"{'-' if units < 0 else ''}{abs(units) // 1000}.{abs(units) % 1000:03}"
