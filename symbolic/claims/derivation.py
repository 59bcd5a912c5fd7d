"""The moves of a derivation. Each one records its evidence, and any condition that it needs."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from symbolic.calculus import Matrix, Theory
from symbolic.calculus.letters import Kronecker, Named, is_ones
from symbolic.calculus.rewriting import Rewriting
from symbolic.calculus.rules import Rule
from symbolic.claims.evidence import Consequence, Evidence, Identity, Positivity, Trusted
from symbolic.claims.forms import NormalForm, assembled, diagonal_and_other_block
from symbolic.claims.results import Formula, Step
from symbolic.claims.setting import Setting
from symbolic.errors import Undecided
from symbolic.scalars import Condition, Domain, Scalar, prove
from symbolic.scalars.polynomials import coefficients, factors

if TYPE_CHECKING:
    from symbolic.claims.session import Session

T = TypeVar("T")
Shown = str | Scalar | Matrix | Condition


@dataclass(frozen=True)
class Derived(Generic[T]):
    """A result that is derived once in a run, from the definitions. It never sees a printed formula."""

    owner: str  # The id of the claim whose proof it is.
    derive: Callable[[Derivation], T]

    @property
    def name(self) -> str:
        return self.derive.__name__


def derivation(owner: str) -> Callable[[Callable[[Derivation], T]], Derived[T]]:
    return lambda derive: Derived(owner, derive)


def latex_of(*parts: Shown) -> str:
    return " ".join(part if isinstance(part, str) else part.to_latex() for part in parts)


class Derivation:
    def __init__(self, session: Session) -> None:
        self._session = session
        self.domain: Domain | None = None
        self.uses: list[Derived[Any]] = []
        self.evidence: list[Evidence] = []
        self.conditions: list[Condition] = []  # Needed, and not implied by the hypotheses.
        self.hypotheses: list[str] = []
        self._steps: list[tuple[str, tuple[Shown, ...]]] = []

    @property
    def steps(self) -> list[Step]:
        return [Step(sentence, Formula(latex_of(*parts)) if parts else None) for sentence, parts in self._steps]

    def say(self, sentence: str, *formula: Shown) -> None:
        self._steps.append((sentence, formula))

    def use(self, derived: Derived[T], where: Setting | None = None) -> T:
        """The result of another derivation. Its conditions are needed here too, unless they hold in `where`."""
        value, record = self._session.derive(derived)
        if derived not in self.uses:
            self.uses.append(derived)
        for condition in record.conditions:
            if where and self._proves(where.settle_condition(condition)):
                self.say("The condition that the earlier result needs holds here:", condition)
            else:
                self.need(condition)
        return value

    def assume(self, sentence: str, *conditions: Condition) -> None:
        self.hypotheses.append(sentence)
        if conditions:
            self.domain = (self.domain or conditions[0].left.domain).assume(*conditions)

    def cite(self, source: str) -> None:
        self.evidence.append(Trusted("citation", source))

    def by_rule(self, rule: Rule, sentence: str, *formula: Shown) -> None:
        self.evidence.append(Trusted("rule", rule))
        self.say(sentence, *formula)

    def instance(self, description: str, holds: bool = True) -> None:
        if not holds:
            raise Undecided(f"the derivation fails on an instance: {description}")
        self.evidence.append(Trusted("instance", description))

    def _proves(self, condition: Condition) -> bool:
        if self.domain and self.domain.extends(condition.left.domain):
            condition = Condition(self.domain(condition.left), self.domain(condition.right), condition.relation)
        if fact := prove(condition):
            self.evidence.append(Positivity(condition, fact))
        return fact is not None

    def prove(self, condition: Condition, sentence: str = "") -> None:
        if not self._proves(condition):
            raise Undecided(f"no certificate was found for {condition}")
        if sentence:
            self.say(sentence, condition)

    def proof_of(self, condition: Condition) -> Evidence:
        self.prove(condition)
        return self.evidence.pop()

    def apart(self, derive: Callable[[Derivation], None]) -> list[Evidence]:
        """The evidence of some steps, kept out of this record."""
        derive(record := Derivation(self._session))
        return record.evidence

    def need(self, condition: Condition) -> None:
        """Prove the condition from the hypotheses, or else record it as one more."""
        if not self._proves(condition) and str(condition) not in map(str, self.conditions):
            self.conditions.append(condition)
            self.say("From here on, one more condition is needed:", condition)

    def need_nonzero(self, value: Scalar) -> None:
        if not value:
            raise Undecided("a step divides by zero")
        if not value.is_rational_function:
            return self.need(value.differs_from(0))
        for factor, _ in factors(value.terms[0])[1]:
            known = value.domain.prover.signed(factor)
            turned = factor * known[0] if known else factor
            above = turned.context().from_dict({exponents: x for exponents, x in turned.terms() if x > 0})
            left, right = value.domain.polynomial(above), value.domain.polynomial(above - turned)
            self.need(left > right if known else left.differs_from(right))
        return None

    def cancel(self, zero: Scalar, factor: Scalar) -> Scalar:
        """From zero = 0, that zero / factor = 0."""
        self.need_nonzero(factor)
        self.evidence.append(Consequence(zero / factor, (1 / factor,), (zero,)))
        return zero / factor

    def solve(self, zeros: Sequence[Scalar], names: str) -> dict[str, Scalar]:
        """Solve equations that are linear in the named symbols, by elimination in the order given."""
        domain, unknowns = zeros[0].domain, names.split()
        rows = [[zero, *(domain(int(other is zero)) for other in zeros)] for zero in zeros]
        for place, name in enumerate(unknowns):
            pivot = slope(rows[place][0], name)
            self.need_nonzero(pivot)
            chosen = [entry / pivot for entry in rows[place]]
            rows = [[a - slope(row[0], name) * b for a, b in zip(row, chosen, strict=True)] for row in rows]
            rows[place] = chosen
        self.evidence += [Consequence(row[0], tuple(row[1:]), tuple(zeros)) for row in rows]
        return {name: domain[name] - row[0] for name, row in zip(unknowns, rows, strict=True)}

    def equal(self, left: Scalar | Matrix, right: Scalar | Matrix, setting: Setting) -> None:
        a, b = NormalForm.of(left, setting), NormalForm.of(right, setting)
        if not a.equals(b):
            raise Undecided(f"a step of the derivation does not go through: {a.parts} against {b.parts}")
        if isinstance(left, Scalar) and isinstance(right, Scalar):
            self.evidence.append(Identity(lambda: (setting.settled_tree(left), setting.settled_tree(right))))
        else:
            self.evidence += a.proof_of_equality(b)

    def reduce(self, theory: Theory, matrix: Matrix) -> Matrix:
        log: list[Rewriting] = []
        result = theory.reduce(matrix, log)
        self.evidence += log
        return result

    def two_ways(self, theory: Theory, x: Matrix, y: Matrix, z: Matrix) -> Matrix:
        """(xy)z − x(yz), each worked out in the order of its brackets. It is zero, which its form need not show."""
        left, right = self.reduce(theory, x @ y) @ z, x @ self.reduce(theory, y @ z)
        return self.reduce(theory, left) - self.reduce(theory, right)

    def blocks(self, theory: Theory, matrix: Matrix, size: Scalar) -> tuple[Matrix, Matrix]:
        log: list[Rewriting] = []
        result = diagonal_and_other_block(theory, matrix, size, log)
        self.evidence += log
        return result

    def blockwise(self, theory: Theory, matrix: Matrix, size: Scalar) -> Matrix:
        """The closed form of a matrix whose diagonal blocks are all alike, and so are its others."""
        return assembled(matrix.rows / size, *self.blocks(theory, matrix, size))

    def coefficient(self, zero: Matrix, of: Matrix, theory: Theory) -> Scalar:
        """From zero = O, that the coefficient of one word is 0. The words must be linearly independent."""
        words = {*zero.terms, of.word}
        named = [word[0] for word in words if len(word) == 1 and isinstance(word[0], Named)]
        slots = [word[0].slots for word in words if len(word) == 1 and isinstance(word[0], Kronecker)]
        ones = [word for word in words if is_ones(word)]
        sums = [known.of_rows for known in theory.line_sums if named and known.family is named[0].family]
        if len(named) == 1 and sums and len(words) == 1 + len(ones):
            # A (0,1)-matrix that has both a 0 and a 1 is no multiple of J.
            needed = [sums[0] > 0, sums[0] < zero.rows]
        elif len(slots) <= 1 and len(words) == len(slots) + len(ones) + (() in words):
            if not all(not word or is_ones(word) for factors_ in slots for _, word in factors_):
                raise Undecided(f"the terms of {zero} are not known to be independent")
            needed = [zero.rows >= 2, *(size >= 2 for factors_ in slots for size, _ in factors_)]
        else:
            raise Undecided(f"the terms of {zero} are not known to be independent")
        for condition in needed:
            self.need(condition)
        self.evidence.append(Trusted("rule", Rule.INDEPENDENCE))
        return zero.coefficient(of)


def slope(value: Scalar, name: str) -> Scalar:
    """The coefficient of a symbol in something linear in it."""
    domain = value.domain
    variable = domain.names.index(name)
    parts = {mask: coefficients(part, variable) for mask, part in value.terms.items()}
    result = Scalar(domain, {mask: part[1] for mask, part in parts.items() if part[1:]}, value.denominator)
    if name in (value - result * domain[name]).free_symbols | result.free_symbols:
        raise Undecided(f"{value} is not linear in {name}")
    return result
