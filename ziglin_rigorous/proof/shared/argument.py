"""What every argument can do."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping
from typing import Any, ClassVar, Generic, TypeVar

from ...enclosure.field import ParameterInterval
from ...errors import InputError, Rejected, require
from ...system.equations import Equations
from .conclusion import Claim
from .domain import Domain
from .records import as_table, read_record
from .sharing import Share
from .vocabulary import Vocabulary
from .witness import Witness
from .wording import Words

Own = TypeVar("Own", bound=Witness)
Evidence = TypeVar("Evidence")


class Argument(ABC, Generic[Own, Evidence]):
    """One way to prove something. The schema of its witness is `schema.json` in its folder."""

    name: ClassVar[str]
    accepts: ClassVar[tuple[type, ...]]
    """The kinds of system."""
    letters: ClassVar[str]
    """For the set that it exhibits, in order of preference."""
    witness_type: type[Own]

    def read(self, table: Mapping[str, Any]) -> Own:
        """For a table that fits the schema."""
        try:
            entries = {key: value for key, value in table.items() if key != "argument"}
            return read_record(self.witness_type, entries, "witness")
        except InputError as error:
            raise Rejected("format", str(error)) from None

    def table(self, witness: Own) -> dict[str, Any]:
        return {"argument": self.name, **as_table(witness)}

    def establish(
        self, equations: Equations, witness: Own, domain: Domain = None, share: Share | None = None
    ) -> Evidence:
        """Returns only if the witness's claim is true for every parameter value in the domain.
        Raises Rejected otherwise."""
        is_accepted = isinstance(equations.kind, self.accepts)
        require(is_accepted, "witness", f"the argument '{self.name}' takes no system of this kind")
        return self.check(equations, witness, domain, share)

    def establish_on_disc(
        self,
        equations: Equations,
        witness: Own,
        diameter: ParameterInterval,
        entry: tuple[int, int],
    ) -> None:
        """Returns only if the system is not integrable, as the witness's claim has it, at all
        values of the parameter in the closed complex disc but at most one."""
        raise Rejected("disc", f"the argument '{self.name}' takes none")

    @abstractmethod
    def check(
        self, equations: Equations, witness: Own, domain: Domain, share: Share | None
    ) -> Evidence:
        """Every hypothesis, in order."""

    @abstractmethod
    def claim(self, equations: Equations, witness: Own) -> Claim:
        """True if `establish` accepts the witness. It encloses nothing."""

    @abstractmethod
    def exhibit(self, names: Vocabulary) -> list[Words]:
        """The sentences that define `names.support`."""

    def results(self, evidence: Evidence) -> dict[str, Any] | None:
        """What a certificate stores for its reader, if anything: tables and lists of names, of
        vectors of balls and of matrices."""
        return None
