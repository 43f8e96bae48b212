"""From the inequalities of a horseshoe to its orbits, their hyperbolicity and their entropy."""

from __future__ import annotations

from ....proof.conclusions.chaos import Chaos, Hyperbolic
from ...content.subject import Subject
from ...typesetting.blocks import Section
from ...typesetting.formula import number
from ...typesetting.prose import passage, prose

_CODING = """
Let $θ < 1$ bound $ρ$ and $κ$ on all links. {words} An orbit of $w$ is a sequence $ξ_j ∈ D$ with
$ξ_<j+1> = Φ_j(ξ_j)$. The horseshoe {K} is swept out by the solutions of all such orbits, along the
paths of their links and up to their arrivals.

**Lemma 1.** (a) Every word has exactly one orbit, and its start $s(w) = ξ_0$ is continuous in $w$.
(b) The start determines $w_0, w_1, …$. (c) Along each orbit there is an invariant splitting $E_u ⊕
E_v$, with the dimensions of $u$ and of $v$. Each link expands $E_u$ by at least $1/θ$, and
contracts $E_v$ by at least $θ$. (d) Let $δ = s(w) − s(w′)$. If the two words agree at all $j ≥ 0$,
then $|δ_u| ≤ θ|δ_v|$. If they agree at all $j < 0$, then $|δ_v| ≤ θ|δ_u|$.

To prove it, take the complete space of sequences in $D$ with the supremum norm, and on it the map

$$ u_j ↦ u_j − C_j(Φ_j(ξ_j)_u − u_<j+1>), & v_j ↦ Φ_<j−1>(ξ_<j−1>)_v.

As $D$ is convex, the mean value inequality gives it the Lipschitz constant $θ$, and by (1) and (2)
it maps the space into itself. Since $‖I − C Φ_<u u>‖ < 1$, each $C$ is invertible, so the fixed
points are exactly the orbits. Banach’s theorem gives one and only one.{real_part}

Let $δ$ be a tangent vector and $δ^+ = d Φ ~ δ$; or let $δ$ be the difference of two points of $D$,
and $δ^+$ that of their images. With the blocks averaged over a segment in the second case,

$$ (4) & δ_u = (I − C Φ_<u u>) δ_u − C Φ_<u v> δ_v + C δ_u^+, & |δ_v^+| ≤ κ|δ|.

Call $δ$ wide if $|δ_v| ≤ |δ_u|$. If it is, (4) gives $|δ_u^+| ≥ |δ|/θ$, so $δ^+$ is wide too. Hence
if $δ^+$ is not wide, neither is $δ$, and $|δ^+| ≤ θ|δ|$. So along a sequence $δ_j$, either $δ_0$ is
wide and the norms grow by $1/θ$ at each step forward, or it is not and they do so backward. If two
words share the links from $-n$ to $n$, this gives $|δ_0| ≤ 2 θ^n$, which completes (a). A sequence
that is bounded forward has no wide term but 0, so it contracts by $θ$, and (4) gives $|δ_u| ≤
θ|δ_v|$. One that is bounded backward has only wide terms, and (4) gives $|δ_v| ≤ θ|δ_u|$. That is
(d). The linearisation of the contraction above has, on $j ≥ 0$, one bounded solution for each $δ_v$
at $j = 0$; on $j ≤ 0$ it has one for each $δ_u$. These solutions form $E_v$ and $E_u$, which proves
(c).

If $ξ$ and $Φ(ξ)$ lie in $D$, then (4) for the points $ξ$ and 0 gives $|u + C e_u| ≤ ρ$. By (3), no
$ξ$ does this for {rivals}. So $s(w)$ determines $w_0$, hence $s(σ w)$, and (b) follows by
induction. The lemma is proved.

By uniqueness, a periodic word has a periodic orbit. By (a), {K} is compact; and it is connected,
because $σ$ has a dense orbit. {proves}
"""

_WORDS = """A word is a two-sided sequence $w = (w_j)$ of the letters $𝒜$ and $ℬ$; let $σ$ be the
shift on the compact space of words. A word spells a sequence of links $Φ_j$, in which the letter
$w_0$ begins at $j = 0$."""

_WALKS = """Call the links letters. A word is a walk in the graph: a two-sided sequence $w = (w_j)$
of links, each of which ends in the box where the next begins. Let $σ$ be the shift on the compact
space of words. As the graph is strongly connected, $σ$ has a dense orbit, and periodic words are
dense. As it has more links than boxes, some box has two links from it, and some box two links to
it. So every word can be changed in its far future alone, and in its far past alone. Write $Φ_j$ for
the map of $w_j$. Below, a point $ξ$ is always a point of $D$ together with its box."""

_REAL_PART = """ For a real horseshoe, replace $C$ by its real part in this step, which keeps (1)
because $Φ$ is real."""

_FIBRES = """
Different words may have the same solution, but only a bounded number of them. Let $φ^t$ be the
flow, {boxes}, and $T$ a bound on the time of a {letter}. The map $(t, ξ) ↦ φ^t(ι ξ)$ is an
immersion. So by compactness there is $ε > 0$ such that $φ^t(ι ξ) = ι ξ′$ with $|t| < ε$ and $|ξ −
ξ′| < ε$ forces $t = 0$ and $ξ = ξ′$. This does not need $ι$ to be injective, and gives a number $N$
with the first property below.

**Lemma 2.** (a) For any solution $z(t)$, a closed interval of length $T$ holds at most $N$ pairs
$(t, ξ)$ with $z(t) = ι ξ$. (b) At most $N$ words have the same start.

Suppose that $N + 1$ words have one start. They share one solution, and by Lemma 1(b) one future. So
for some $n$, they differ pairwise within their last $n$ letters before 0. Each of them begins a
{letter} at a time in $[-(n + 1) T, -n T]$, so by (a) two of them do so at the same pair $(t, ξ)$.
By Lemma 1(b), $ξ$ determines all later letters and their times, which are positive. So these two
words agree on their last $n$ letters, a contradiction.
"""

_ENTROPY = """
The set {K} is real, compact and invariant.{near} By Lemma 1(b) the periodic words have infinitely
many starts, and by Lemma 2(a) a closed orbit holds only finitely many of them. So there are
infinitely many periodic orbits.

Let $τ(w)$ be the time of the first {letter} of $w$. It is positive and continuous. The map $(w, t)
↦ φ^t(ι s(w))$ is a semiconjugacy from the suspension of $σ$ under $τ$ onto {K}. By Lemma 2, its
fibres have at most $N^2$ points. So the two flows have equal topological entropy, by Bowen’s
theorem [@Bow] for their time-one maps.
"""

_OF_CYCLES = """Let $T_𝒜$ and $T_ℬ$ now be upper bounds on the times of the
cycles. For $h = {rate}$, ball arithmetic shows that

$$ exp(-h T_𝒜) + exp(-h T_ℬ) > 1.

Choose $h′ > h$ such that $p_𝒜 = exp(-h′ T_𝒜)$ and $p_ℬ = exp(-h′ T_ℬ)$ add up to 1. The Bernoulli
measure $μ$ with these weights has the entropy $h′(p_𝒜 T_𝒜 + p_ℬ T_ℬ) ≥ h′ ∫ τ ~ d μ$. By Abramov’s
formula [@Abr] its suspension has entropy at least $h′$, and topological entropy is no smaller than
that of a measure [@Wal]. {proves}
"""

_OF_GRAPH = """Let the link $a$ lead from box $i(a)$ to box $j(a)$, in a time of at most $T_a$. The
certificate gives each box $i$ a weight $g_i > 0$. For $h = {rate}$, ball arithmetic shows that
every box has

$$ Z_i = ∑_<i(a) = i> exp(-h T_a) ~ g_<j(a)> / g_i > 1.

Divide the terms of this sum by $Z_i$, and take them as the probabilities $p_a$ of the links from
box $i$. Let $μ$ be the stationary Markov measure on words that they give, and $μ_a$ the measure of
$w_0 = a$. As $μ$ is stationary, $log ~ g_<i(a)>$ and $log ~ g_<j(a)>$ have the same mean. So its
entropy is

$$ -∑ μ_a ~ log ~ p_a = ∑ μ_a (h T_a + log ~ Z_<i(a)>) > h ∫ τ ~ d μ.

By Abramov’s formula [@Abr] its suspension has entropy at least $h$, and topological entropy is no
smaller than that of a measure [@Wal]. {proves}
"""

_NEAR = " It meets box 0, which lies within 1/10 of its centre in each coordinate."


def coding(subject: Subject) -> list[Section]:
    reals = [witness.real for witness in subject.witnesses]
    is_graph = subject.theorem.claim.setting.graph
    letter = "link" if is_graph else "cycle"
    text = passage(
        _CODING,
        words=prose(_WALKS if is_graph else _WORDS),
        rivals="two links from its box" if is_graph else "the first links of both cycles",
        K=subject.support,
        real_part=prose(_REAL_PART if any(reals) else ""),
        proves=subject.proves(Hyperbolic),
    )
    sections = [Section("Orbits and hyperbolicity", text)]
    if all(reals):
        boxes = "$ι$ the map of all the boxes into $X$" if is_graph else "$ι : D → X$ box 0"
        text = passage(_FIBRES, boxes=prose(boxes), letter=letter)
        sections.append(Section("The coding is bounded-to-one", text))
    for chaos in subject.conclusions(Chaos)[:1]:
        text = passage(
            _ENTROPY + (_OF_GRAPH if is_graph else _OF_CYCLES),
            letter=letter,
            K=subject.support,
            near=_NEAR if chaos.passes_near else "",
            rate=number(chaos.entropy),
            proves=subject.proves(Chaos),
        )
        sections.append(Section("Entropy", text))
    return sections
