"""Benchmarks of the integrators in Arb. Each yields rows of (job, seconds, remark)."""

from benchmarks.measuring import cpu_seconds, run_ziglin
from flint import acb, acb_mat, arb
from product.references import PATH, START

from ziglin_rigorous import System, transport
from ziglin_rigorous.enclosure import transport as integrator
from ziglin_rigorous.enclosure.field import Accuracy, Field
from ziglin_rigorous.enclosure.matrix_model import MatrixModel
from ziglin_rigorous.guessing.flow import approximate_flow
from ziglin_rigorous.system.context import precision
from ziglin_rigorous.system.equations import Equations

ORBITS = {
    "rossler": ([0, -8.3809417428299, 0.029590060630667], 5.881088455554),
    "lorenz": ([-13.7636106821342, -19.5787519424518, 27], 1.558652210716175),
    "henon-heiles-classical": ([0, 0.1, 0.45, 0.1], 32),
    "double-pendulum": ([0, 0, 0.5026879596, -1.46237309248], 2.95348901039),
    "restricted-three-body": ([0.5, 0, 0, 1.3], 1.5),
    "schwarzschild-melvin": ([8, 1.4, 0.1, 1], 12),
}
"""A start and a time for each. Those of Rössler, Lorenz and the double pendulum are periodic."""
_BOX = 1e-11


def _half_width(balls):
    return max(float(part.rad()) for ball in balls for part in (ball.real, ball.imag))


def _transport_row(label, *arguments, repeats=3, **options):
    seconds, end = cpu_seconds(lambda: transport(*arguments, **options), repeats)
    widths = _half_width(end.state), _half_width(end.matrix.entries())
    return label, seconds, "half-widths {:.1e} for x, {:.1e} for Ξ".format(*widths)


def validated():
    system = System.example("henon-heiles")
    for digits in (8, 30, 68):
        yield _transport_row(f"radii below 1e-{digits}", system, START, PATH, digits=digits)
    for radius in ("1e-6", "1e-4"):
        yield _transport_row(f"start widened by ±{radius}", system, START, PATH, radius=radius)


def _column(values, real=0.0, imaginary=0.0):
    balls = [acb(arb(z.real, real), arb(z.imag, imaginary)) for z in values]
    return MatrixModel([acb_mat(len(balls), 1, balls)])


def _box_row(name, accuracy, start, end, radius, real):
    equations = Equations(System.example(name).to_dict())

    def job():
        with precision(accuracy.working_bits):
            field = Field(equations, accuracy, real=real)
            states = field.lift(_column(start), _column(start, radius, radius))
            return integrator.transport(field, *states, [_column([0]), _column([end])])

    seconds, arrival = cpu_seconds(job, 5)
    width = _half_width(arrival.matrix.range().entries())
    remark = f"{arrival.steps} steps of {1000 * seconds / arrival.steps:.2g} ms; {width:.0e} for Ξ"
    return f"{name}, {'real' if real else 'complex'}, {accuracy.state_bits} bits", seconds, remark


def boxes():
    """As the links of a horseshoe are carried."""
    for name, (start, end) in ORBITS.items():
        for real in (True, False):
            yield _box_row(name, Accuracy.of(60, 30), start, end, _BOX, real)


def heavy():
    """Long formulas, at the accuracy of a pair of loops."""
    for name, start, end in [
        ("schwarzschild-melvin", ORBITS["schwarzschild-melvin"][0], 8 + 3j),
        ("majumdar-papapetrou", [1.5, 0.4, 0.1, 0.2], 2 + 1j),
        ("triple-pendulum", [0.3, 2, 4.5, -3], 0.5 + 0.1j),
    ]:
        yield _box_row(name, Accuracy.of(84, 54), start, end, 1e-20, real=False)


def unvalidated():
    for name, (start, end) in ORBITS.items():
        equations = Equations(System.example(name).to_dict())
        with precision(128):
            (state,) = Field(equations, Accuracy.of(100, 20)).lift(_column(start))
        arguments = equations, state.range().entries(), [acb(0), acb(end)], 100
        seconds, _ = cpu_seconds(lambda arguments=arguments: approximate_flow(*arguments))
        yield f"{name}, unvalidated", seconds, "x alone, at 100 bits"


def chain(length):
    """Fermi–Pasta–Ulam β, with fixed ends."""
    q, p = ([f"{letter}{k}" for k in range(length)] for letter in "qp")
    springs = [f"({b}-{a})^2/2 + ({b}-{a})^4/4" for a, b in zip([0, *q], [*q, 0], strict=True)]
    energy = " + ".join([f"{x}^2/2" for x in p] + springs)
    return System(coordinates=q, momenta=p, hamiltonian=energy)


def scaling():
    for end in (20, 200):
        words = ["--from", "0.1,0.1,0.1,0", "--path", f"0,{end}"]
        run = run_ziglin("transport", "henon-heiles-classical", *words)
        assert run.status == 0
        yield f"path of length {end}, whole process", run.seconds, f"{run.megabytes:.0f} MB"
    for digits in (15, 150):
        yield _transport_row(
            f"{digits} digits", "henon-heiles", START, PATH, digits=digits, repeats=1
        )
    for length in (2, 4, 8):
        start = ["1/2"] + ["0"] * (2 * length - 1)
        yield _transport_row(f"chain of {length}", chain(length), start, "0,2,2+i/4", repeats=1)
