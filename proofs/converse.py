"""Theorem 4.3: from a uniform scheme back to a linked system."""

import re
from dataclasses import replace

from numeric.scheme import AssociationScheme
from proofs.linked import A, i, j, l, multiple_of_A_vanishes, system, test_with_repeated_points, with_block_sums
from proofs.models import repeated_points
from proofs.parameters import solved_systems
from proofs.scheme import RELATIONS, intersection_numbers, schemes, verify_fibre_relations
from proofs.symbols import DESIGN, GRAM, a, b, design_parameters, entries_by_position, f, v, λ1, λ2
from symbolic.calculus import J, O
from symbolic.claims.check import Check, claim
from symbolic.claims.derivation import Derivation, derivation
from symbolic.claims.locating import Printed
from symbolic.claims.results import Formula, Rank
from symbolic.claims.setting import Setting
from symbolic.errors import Undecided
from symbolic.latex.tokens import FormulaError, spell
from symbolic.scalars import Condition


@derivation("theorem-4.3")
def from_uniform_scheme(d: Derivation) -> Setting:
    d.assume("the scheme is uniform, and each fibre is $m$ copies of a complete graph on $n$ points")
    d.say(
        "Let $A_{i,j}$ be the blocks of $A_2$. By uniformity each product of two blocks is one fixed combination of "
        r"blocks. That is (L1) and (L2) for some $k,\lambda_1,\lambda_2,\sigma,\tau$, and for some $a$ and $b$",
        r"A_{i,j}(I_m\otimes J_n)=(I_m\otimes J_n)A_{i,j}=aA_{i,j}+bJ_v",
    )
    theory = with_block_sums(d.use(system).theory, "uniformity", a * A(i, j) + b * J(v))
    solved = d.solve([multiple_of_A_vanishes(d, theory, a)], "a")
    setting = d.use(solved_systems)[0]
    d.say("So $a=0$: the blocks have constant line sums, and Proposition 3.5 gives", "b=", setting.solved["alpha"])
    d.prove(setting.settle_condition(λ2 > λ1), "The design is proper:")
    degree, within, across = entries_by_position(d.blocks(theory, RELATIONS[2] @ RELATIONS[2], v)[0])
    d.say(
        "The diagonal blocks of $A_2^2$ give",
        "(p_{2,2}^0,p_{2,2}^1,p_{2,2}^4)=(",
        degree,
        ",",
        within,
        ",",
        across,
        ")",
    )
    names = {"p_2,2^0": degree, "p_2,2^1": within, "p_2,2^4": across}
    return setting.naming(names).but(theory=theory, solved={**setting.solved, **solved, "b": setting.solved["alpha"]})


@claim("theorem-4.3", "Theorem 4.3", "A uniform scheme with such fibres comes from a system with constant block sums")
def theorem_4_3(c: Check) -> None:
    setting = c.use(from_uniform_scheme)
    c.verify("theorem-4.3.parameters", setting, subject=design_parameters(GRAM))
    c.verify("theorem-4.3.block-sums", setting)
    verify_fibre_relations(c, "theorem-4.3.fibre")
    # Its blocks are all alike, so the scheme of this system is uniform and meets every hypothesis.
    scheme = AssociationScheme(repeated_points().relation_matrix())
    c.instance(
        "a system with $k=\\lambda_1$ gives a symmetric 4-class scheme", scheme.classes == 4 and scheme.is_symmetric
    )
    test_with_repeated_points(c, "theorem-4.3.block-sums", setting, "thm:aslgdd")


@claim("theorem-4.3.proof", "Theorem 4.3", "The steps of the proof", Rank.SLIP)
def theorem_4_3_proof(c: Check) -> None:
    setting = c.use(from_uniform_scheme).naming({"sizeX": f * v})
    c.grant_conditions()
    c.verify("theorem-4.3.proof", setting)
    c.verify("theorem-4.3.product", setting.but(indices={"i": i, "j": j, "l": l}), subject=A(i, j) @ A(j, l))
    for listed in c.printed("theorem-4.3.span"):
        _verify_span(c, listed)
    for node in c.formulas("theorem-4.3.fibres"):
        # Beside |X| the letter n is "some n", the size of a fibre. Elsewhere it is the size of a class.
        c.verify_node(node, c.use(schemes).naming({"n": v} if "|" in node.latex else {}))


def _verify_span(c: Check, printed: Printed) -> None:
    """That on three fibres the square of A_2 is a combination of the listed relations."""
    square = [value.substitute({"f": 3}) for value in c.use(intersection_numbers)[2][2]]
    # The superscripts name the fibres, and are no part of the formula language.
    listed = re.sub(r"\^\{[a-z,]*\}|[{}]", "", spell(printed.tokens)).split(",")
    if not all(re.fullmatch(r"A_\d", name) for name in listed):
        raise FormulaError("this is not a list of relations", printed.tokens[0])
    c.read.append(printed)
    needed = [number for number, value in enumerate(square) if value]
    if (left_out := next((x for x in needed if f"A_{x}" not in listed), None)) is None:
        return
    if not (found := c.use(schemes).refute(Condition(DESIGN(0), square[left_out], "="))):
        raise Undecided("the list seems to lack a relation, but no witness was found")
    witness = replace(
        found[0], sentence=f"The coefficient of $A_{left_out}$ in the square is not 0. {found[0].sentence}"
    )
    product = sum(
        (value * relation for value, relation in zip(c.use(intersection_numbers)[2][2], RELATIONS, strict=True)),
        O(f * v),
    )
    proof = c.apart(lambda d: d.equal(RELATIONS[2] @ RELATIONS[2], product, c.use(schemes)))
    correction = Formula(",".join(f"A_{number}^{{i,j,l}}" for number in needed))
    c.report(
        printed.tokens[0],
        Formula(spell(printed.tokens)),
        correction,
        witness,
        [found[1]],
        proof,
        place="the terms of $(A_2^{i,j,l})^2$",
    )
