"""Values from a separate Taylor integrator at 220 bits, and comparisons up to printed digits."""

from decimal import Decimal
from pathlib import Path

from flint import acb, arb

from ziglin_rigorous.system.context import precision

ROOT = Path(__file__).parents[2]

START = "1,-2/5,-5/4,-3/10"
PATH = "1,1+i,i,0,-i,1-i,2-i,2,3"
END = [
    "1.45749163665096420518887019442",
    "-3.42094055969473529462823406616",
    "4.66884743743879060105995640148",
    "-4.56253903092824017664558505537",
]
FIRST_ROW = [
    "8.64388121192183936962242337778",
    "-10.5183961622908775695079040529",
    "5.51698573186212118539455484939",
    "-5.91847665469376596717793078252",
]


def agrees(ball, real, imaginary="0"):
    """Whether the whole ball lies within one and a half units of the last printed digit."""
    with precision(400):
        unit = max(arb(10) ** Decimal(x).as_tuple().exponent for x in {real, imaginary} - {"0"})
        error = acb(ball) - acb(real, imaginary)
        return abs(error.real) < 1.5 * unit and abs(error.imag) < 1.5 * unit


def from_json(printed):
    with precision(400):
        return acb(*(arb(printed[part], printed["rad"]) for part in ("re", "im")))
