"""An audit's evidence as plain data, in the format that docs/certificates.md describes."""

import hashlib
import json
from collections.abc import Sequence
from typing import Any

from symbolic.calculus import Matrix
from symbolic.calculus.matrix import Letter, Word
from symbolic.calculus.rewriting import Rewriting
from symbolic.claims import evidence as kinds
from symbolic.claims.derivation import Derivation
from symbolic.claims.results import ClaimResult
from symbolic.claims.session import Session
from symbolic.latex.plain import plain_sentence
from symbolic.scalars import Condition, Domain, Fact, Scalar
from symbolic.scalars.polynomials import Polynomial
from symbolic.scalars.signs import nonnegative

FORMAT = "lsgdd-certificates/1"


def certificates(session: Session, results: Sequence[ClaimResult]) -> dict[str, Any]:
    writer = _Writer()
    claims, derivations = [], {}
    for result in results:
        check = session.check(result.corrects or result.id)
        for derived in session.used_by(check):
            if derived.name not in derivations:
                derivations[derived.name] = {"of": derived.owner, **writer.record(session.derive(derived)[1])}
        entry = {"id": result.id, "verdict": str(result.verdict), **writer.record(check)}
        if result.corrects:
            entry["evidence"] = writer.all([*check.evidence, *check.corrections])
        else:
            entry["witnesses"] = writer.all(check.witnesses)
        claims.append(entry)
    tables = {name: table.items for name, table in writer.tables.items()}
    content = {"format": FORMAT, "claims": claims, "derivations": derivations, **tables}
    digest = hashlib.sha256(json.dumps(content, sort_keys=True, separators=(",", ":")).encode()).hexdigest()
    return {**content, "sha256": digest}


class _Table:
    """A list that holds each item once."""

    def __init__(self) -> None:
        self.items: list[Any] = []
        self._places: dict[str, int] = {}

    def place(self, item: Any) -> int:
        if (place := self._places.setdefault(json.dumps(item), len(self.items))) == len(self.items):
            self.items.append(item)
        return place


class _Writer:
    def __init__(self) -> None:
        self.tables = {name: _Table() for name in ("domains", "facts", "evidence")}
        self._written: dict[int, int] = {}  # By the id of evidence that the session keeps alive.
        self._facts: dict[tuple[Fact, Domain], int] = {}
        self._domains: dict[Domain, int] = {}

    def record(self, record: Derivation) -> dict[str, Any]:
        needs = [str(condition) for condition in record.conditions]
        return {
            "uses": [derived.name for derived in record.uses],
            "needs": needs,
            "evidence": self.all(record.evidence),
        }

    def all(self, evidence: Sequence[kinds.Evidence]) -> list[int]:
        for item in evidence:
            if id(item) not in self._written:
                self._written[id(item)] = self.tables["evidence"].place(self._evidence(item))
        return list(dict.fromkeys(self._written[id(item)] for item in evidence))

    def _evidence(self, item: kinds.Evidence) -> dict[str, Any]:
        match item:
            case kinds.Identity(sides, modulus):
                return {"kind": "identity", "sides": list(map(self._tree, sides())), "modulus": modulus}
            case kinds.Consequence(conclusion, cofactors, equations):
                terms = [[self._tree(a), self._tree(b)] for a, b in zip(cofactors, equations, strict=True)]
                return {"kind": "consequence", "conclusion": self._tree(conclusion), "cofactors_and_equations": terms}
            case kinds.Positivity(condition, fact):
                return {"kind": "sign", **self._condition(condition), "fact": self._fact(fact, condition.left.domain)}
            case Rewriting():
                letters: dict[Letter, int] = {}
                return {"kind": "rewriting", **self._rewriting(item, letters), "letters": _legend(letters)}
            case kinds.MatricesAgree(left, right, solved):
                letters = {}
                both = [self._rewriting(left, letters), self._rewriting(right, letters)]
                where = {name: self._tree(value) for name, value in solved.items()}
                return {"kind": "matrices", "sides": both, "where": where, "letters": _legend(letters)}
            case kinds.FailsAt(condition, values, modulus):
                at = {name: self._tree(value) for name, value in values.items()}
                domain = self._domain(condition.left.domain)
                return {"kind": "values", **self._condition(condition), "at": at, "domain": domain, "modulus": modulus}
            case kinds.EntriesDiffer(sides, entry, values):
                return {"kind": "entries", "sides": sides(), "entry": entry, "values": values}
            case kinds.ExplicitSystem(parameters, blocks):
                return {"kind": "system", "parameters": parameters, "blocks": blocks}
            case kinds.Trusted(kind, what):
                return {"kind": "trusted", "as": kind, "what": plain_sentence(what)}

    def _condition(self, condition: Condition) -> dict[str, Any]:
        return {"sides": [self._tree(condition.left), self._tree(condition.right)], "relation": condition.relation}

    def _tree(self, tree: kinds.Tree | int) -> Any:
        if isinstance(tree, int):
            return tree
        if isinstance(tree, Scalar):
            return _scalar(tree)
        operator, *operands = tree
        written = [operator, *map(self._tree, operands)]
        if operator == "sqrt":
            fact = nonnegative(operands[1])
            written.append(fact and self._fact(fact, operands[1].domain))
        return written

    def _domain(self, domain: Domain) -> int:
        if domain not in self._domains:
            assumed = [fact for fact in domain.assumed if fact.rule == "assumed"]
            self._domains[domain] = self.tables["domains"].place(
                {
                    "integers": [name for name in domain.names if name not in domain.real],
                    "assumed": [[_polynomial(x.value, domain), ">" if x.strict else ">="] for x in assumed]
                    + [[_polynomial(value, domain), "!="] for value in domain.nonzero],
                }
            )
        return self._domains[domain]

    def _fact(self, fact: Fact, domain: Domain) -> int:
        if (fact, domain) not in self._facts:
            value = _scalar(fact.value) if isinstance(fact.value, Scalar) else _polynomial(fact.value, domain)
            written = {"domain": self._domain(domain), "value": value, "strict": fact.strict, "rule": fact.rule}
            written["premises"] = [self._fact(premise, domain) for premise in fact.premises]
            if fact.rule == "sum":
                written["terms"] = [[self._fact(factor, domain) for factor in term] for term in fact.terms]
            if fact.rule == "square":
                quotients = (divmod(known, fact.base) for known in domain.nonzero)
                written["base"] = _polynomial(fact.base, domain)
                written["cofactor"] = next((_polynomial(x, domain) for x, rest in quotients if not rest), None)
            self._facts[fact, domain] = self.tables["facts"].place(written)
        return self._facts[fact, domain]

    def _rewriting(self, rewriting: Rewriting, letters: dict[Letter, int]) -> dict[str, Any]:
        def numbered(word: Word) -> list[int]:
            return [letters.setdefault(letter, len(letters)) for letter in word]

        def terms(matrix: Matrix) -> list[Any]:
            return [[_scalar(value), numbered(word)] for word, value in matrix.terms.items()]

        start = terms(rewriting.start)
        steps = [
            {
                "rules": list(dict.fromkeys(step.rules)),
                "coefficient": _scalar(step.coefficient),
                "word": numbered(step.word),
                "replace": [step.start, step.stop],
                "by": terms(step.value),
            }
            for step in rewriting.steps
        ]
        return {"start": start, "steps": steps, "end": terms(rewriting.end)}


def _legend(letters: dict[Letter, int]) -> list[str]:
    return [letter.to_latex() for letter in letters]


def _polynomial(polynomial: Polynomial, domain: Domain) -> Any:
    terms = {
        " ".join(name if e == 1 else f"{name}**{e}" for name, e in zip(domain.names, powers, strict=True) if e): int(x)
        for powers, x in polynomial.terms()
    }
    return terms if set(terms) - {""} else terms.get("", 0)


def _scalar(value: Scalar) -> Any:
    domain = value.domain
    terms = [
        ["*", _polynomial(part, domain), *(["root", _polynomial(x.radicand, domain)] for x in domain.roots_of(mask))]
        if mask
        else _polynomial(part, domain)
        for mask, part in value.terms.items()
    ]
    above = ["+", *terms] if terms[1:] else terms[0] if terms else 0
    return above if value.denominator.is_one() else ["/", above, _polynomial(value.denominator, domain)]
