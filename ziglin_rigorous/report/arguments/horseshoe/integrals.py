"""Why a horseshoe bounds the number of first integrals, and excludes integrability."""

from __future__ import annotations

from ....proof.conclusions.not_integrable import FewIntegrals, NotIntegrable
from ...content.subject import Subject
from ...typesetting.blocks import Block, Section
from ...typesetting.formula import number
from ...typesetting.prose import maths, passage, prose

_LEADING_FORMS = """
Let $Y$ be an invariant complex manifold that contains $S$ near {K}, such as $X$ or $S$ itself.
“Near {K}” means on a connected neighbourhood of {K} in $Y$.{real} A holomorphic germ $P ≠ 0$ at a
point $z$ has an order, and a leading form $P°$, its Taylor term of lowest degree. For $R = P/Q$ put
$R° = P°/Q°$, a rational function on the tangent space $T_z Y$. Ziglin’s lemma [@Zig] says that if
$r$ meromorphic germs are independent, then some $r$ polynomials in them have algebraically
independent leading forms.

**Lemma {lemma}.** Let $r$ independent first integrals be meromorphic near {K}. Then there are $r$
polynomials $R_i$ in them, and a periodic word with start $z$ and monodromy $L$ on $T_z Y$, such
that the $R_i°$ at $z$ are independent and $R_i° ∘ L = R_i°$. Let $V$ be the space of all $η ∈ T_z
S$ with $∂_η R_i° = 0$ for every $i$. It is invariant under $L$, holds $f(z)$, and has dimension at
least {least}. On $T_z S / ℂ f$, no eigenvalue of $L$ has modulus 1.

To prove it, identify the starts locally with their images in {boxes}. For a word $w$, the flow
along {first}, with the times frozen at those of its own orbit, is a biholomorphic germ from $(Y,
s(w))$ to $(Y, s(σ w))$. It keeps $f$ and $S$, and by continuation along the path it keeps each
integral. The monodromy $L$ is the derivative of the composite of these germs over a period. On $T_z
S / ℂ f$ it is the product of the $d Φ$, so Lemma 1(c) gives the last claim.

Let $w^*$ have a dense orbit under $σ$, and choose the $R_i$ by Ziglin’s lemma at $z^* = s(w^*)$.
Near $z^*$, write $R_i = P_i/Q_i$ with $P_i$ and $Q_i$ coprime at every point. The order of $P_i$ at
a point is then the multiplicity there of the divisor of zeros of $R_i$. Let $ν(w)$ be that
multiplicity at $s(w)$. It is upper semicontinuous, and invariant under $σ$. Every neighbourhood of
any $w$ holds a shift of $w^*$, so $ν(w^*) ≤ ν(w)$. Semicontinuity at $z^*$ gives the reverse
inequality when $s(w)$ is near $z^*$. So $P_i$ has the same order at all starts near $z^*$, and
likewise $Q_i$. Their leading forms therefore vary continuously among these starts, and the $R_i°$
remain independent. Periodic words are dense; let $z$ be the start of one, $w$, that is this near to
$z^*$. Leading forms of invariant germs are invariant under $L$, so $V$ is too. Since $f(z) ≠ 0$,
coordinates in which $f$ is constant show that $f(z) ∈ V$.

Let starts $z_j ≠ z$ tend to $z$, and let $η$ be a limit of the directions of $z_j − z$. It is
tangent to the box. If $P_i$ has order $ν ≥ 1$, its derivatives of order $ν − 1$ vanish at $z$ and
at the $z_j$. So $∂_η$ of each of them vanishes at $z$, which says that $∂_η P_i° = 0$. That is
trivial for $ν = 0$, and the same holds for $Q_i$. So $η ∈ V$. Changing $w$ from a place
$j → ∞$ on gives such starts, by Lemma 1(a) and (b); and by (d), an $η ≠ 0$ with $|η_v| ≤ θ|η_u|$.
{past}
"""

_REAL = """ For real-analytic functions it may be a real neighbourhood: the proofs use only germs at
points of {K}, which we complexify."""
_NO_PAST = "It is independent of $f(z)$, and the lemma is proved."
_PAST = """Changing it up to $j → -∞$ gives such starts too, by Lemma 2(b), and an $η ≠ 0$ with
$|η_u| ≤ θ|η_v|$. These two vectors and $f(z)$ are independent, and the lemma is proved."""

_COUNT = """
Let $S$ have codimension $c$ in $Y$. The $r$ functions $R_i°$ of Lemma {lemma} are functions on $W =
T_z Y / V$. If $V = T_z S$, then $r ≤ dim ~ W = c$. Otherwise $L$ has an eigenvalue of modulus other
than 1 on $W$, so it has infinite order there. If $r$ were $dim ~ W$, the field $ℂ(W)$ would be a
finite extension of $ℂ(R_1°, …, R_r°)$, whose group of automorphisms is finite and holds $L$. So $r
≤ dim ~ W − 1 = c + m − dim ~ V$. In both cases $r ≤ c + max(0, m − {least})$. {where} {proves}
"""

_WHERE = """For $Y = S$ we have $c = 0$. For $Y = X$, the set $S$ is a common level of $c$
independent known integrals, which may be taken among the $r$."""

_ISOTROPY = """
The integrals of an integrable Hamiltonian system have isotropic levels, and a horseshoe forbids
these.

**Lemma {next}.** Let $ω$ be a holomorphic 2-form near {K} in $Y$ that the flow keeps, and whose
kernel at each point lies in $ℂ f$. Then no independent first integrals, meromorphic near {K}, have
generic common levels on which $ω$ vanishes.

Suppose that some do, and apply Lemma {lemma}; the $R_i$ have the same generic tangent spaces to
their levels. Take a chart at $z$, and a generic vector $ζ$. As $ε → 0$, suitable multiples of
$R_i(z + ε ζ)$ tend to $R_i°(ζ)$, with their derivatives, and $ω$ at $z + ε ζ$ tends to $ω_z$. As
the $d R_i°(ζ)$ are independent, their common kernel $E_ζ$ is the limit of the common kernels of the
$d R_i$. So $ω_z$ vanishes on it. Now $L$ is hyperbolic on $V / ℂ f ≠ 0$, so it has an eigenvector
$η ∈ V$ with an eigenvalue $λ$ of modulus other than 1, and $η ∉ ℂ f$. The linear form $ψ(ζ) =
ω_z(η, ζ)$ is not 0. It vanishes on $E_ζ$, since $η ∈ E_ζ$. So $d ψ$ depends on the $d R_i°$, and
$ψ$ is algebraic over $ℂ(R_1°, …, R_r°)$. But $L$ fixes that field, and $ψ ∘ L = ψ/λ$ because $L$
keeps $ω_z$. So the infinitely many forms $ψ/λ^j$ are all roots of one polynomial, which is absurd.
"""

_LIOUVILLE = """The common levels of a complete set of integrals in involution are Lagrangian. So by
Lemma {next}, with the symplectic form, no Hamiltonian system with such a horseshoe is integrable in
Liouville’s sense."""

_BOGOYAVLENSKY = """
Suppose that $f = F_1, …, F_k$ are independent commuting fields on $X$, with $dim ~ X − k$
independent common integrals $G_j$. As in [@AZ], pass to the cotangent bundle $Y$ of $X$, with
momenta $p$. The field of the Hamiltonian $⟨p, f⟩$ keeps the zero section and equals $f$ there, so
it has the same horseshoe. The functions $⟨p, F_i⟩$ and $G_j$ are $dim ~ X$ independent integrals of
it in involution, which we have just excluded.
"""

_ON_LEVEL = """Take for $Y$ the level of {H} that holds {K}. It is smooth near {K}, since $f ≠ 0$
there, and the kernel of the symplectic form on it is $ℂ f$. The common levels on it of {count}
independent integrals in involution would be Lagrangian in $X$, against Lemma {next}."""


def on_integrals(subject: Subject) -> list[Section]:
    if not any(x.is_about_integrals for x in subject.theorem.claim.conclusions):
        return []
    real = all(witness.real for witness in subject.witnesses)
    lemma, setting = 3 if real else 2, subject.theorem.claim.setting

    def written(template: str) -> list[Block]:
        return passage(
            template,
            K=subject.support,
            H=subject.energy,
            boxes="the boxes" if setting.graph else "box 0",
            first="the path of its first link" if setting.graph else "the paths of its first cycle",
            lemma=str(lemma),
            next=str(lemma + 1),
            least=number("3" if real else "2"),
            real=prose(_REAL if real else "", K=subject.support),
            past=prose(_PAST if real else _NO_PAST),
            where=prose(
                _WHERE if setting.energy or setting.levels else "For $Y = X = S$ we have $c = 0$."
            ),
            count=maths(str(len(subject.equations.names) // 2 - 1)),
            proves=subject.proves(FewIntegrals),
        )

    sections = [Section("Leading forms of integrals", written(_LEADING_FORMS))]
    if subject.counts_integrals:
        sections.append(Section("The number of integrals", written(_COUNT)))
    if places := {conclusion.where for conclusion in subject.conclusions(NotIntegrable)}:
        parts = [_LIOUVILLE + _BOGOYAVLENSKY] if "phase space" in places else []
        parts += [_ON_LEVEL] if "energy level" in places else []
        text = "\n\n".join([_ISOTROPY.strip(), *(part.strip() for part in parts)])
        ending = subject.proves(NotIntegrable)
        sections.append(Section("Non-integrability", written(f"{text} {ending}")))
    return sections
