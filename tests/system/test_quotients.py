from ziglin_rigorous.system.exact.quotients import QuotientRing


def test_powers_of_a_fraction():
    ring = QuotientRing()
    x, y = ring.atom("x"), ring.atom("y")
    ratio = ring.mul(x, ring.inverse(y))
    for exponent, top, bottom in [(5, x, y), (-6, y, x)]:
        power = ring.power(ratio, exponent)
        assert power.numerator == top.numerator ** abs(exponent)
        assert power.denominator == {ring.index(bottom.numerator): abs(exponent)}
    assert ring.power(ratio, 0) == ring.polynomial(1)


def test_denominators_are_split_into_atoms_and_a_monic_rest():
    ring = QuotientRing()
    x = ring.atom("x").numerator
    inverse = ring.inverse(ring.polynomial(3 * x**3 + 6 * x**2))
    assert 3 * inverse.numerator == 1
    assert inverse.denominator == {ring.index(x): 2, ring.index(x + 2): 1}


def test_zero_has_no_denominator():
    ring = QuotientRing()
    assert ring.mul(ring.inverse(ring.atom("x")), ring.polynomial(0)) == ring.polynomial(0)


def test_atoms_are_listed_as_the_exponents_are():
    ring = QuotientRing()
    product = ring.atom("x").numerator * ring.atom("y").numerator ** 2
    assert dict(zip(ring.atom_keys(), product.monomial(0)[-2:], strict=True)) == {"x": 1, "y": 2}
