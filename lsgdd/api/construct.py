"""Build a linked system from its parameters."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from numbers import Integral
from typing import Any, Literal

from lsgdd.reports import document as doc
from lsgdd.reports.report import Report
from numeric.bounds import Bound, upper_bound
from numeric.constructions.own_files import read_ingredients
from numeric.constructions.planner import CONSTRUCTIONS, Planner, best_of
from numeric.constructions.recipe import Recipe
from numeric.formats.writing import write
from numeric.linked import LinkedSystem
from numeric.parameters import Parameters
from symbolic.errors import InputError
from symbolic.files import PathName
from symbolic.limits import PARAMETER

Status = Literal["built", "infeasible", "above-bound", "unknown"]


@dataclass(frozen=True)
class Construction(Report):
    """The outcome of `construct`. If `status` is "built", `system` has passed (L1) and (L2); otherwise it is None.

    `reason` names the construction, or says why there is no system.
    """

    parameters: Parameters
    status: Status
    reason: str
    system: LinkedSystem | None
    _recipe: Recipe | None
    _bound: Bound | None

    @property
    def holds(self) -> bool:
        return self.system is not None

    def save(self, path: PathName) -> None:
        """Write the relation matrix, in the format that the extension names: .txt, .csv, .json, .npz or .g."""
        if self.system is None:
            raise InputError(f"nothing to write: {self.reason}", path)
        write(path, [self.system.relation_matrix()], "linked-system")

    def to_json(self) -> dict[str, Any]:
        system, recipe, bound = self.system, self._recipe, self._bound
        linking = {name: getattr(system, name, None) for name in ("sigma", "tau", "f")}
        return {
            "format": "lsgdd-construct/1",
            "status": self.status,
            "holds": self.holds,
            "reason": self.reason,
            "parameters": self.parameters._asdict() | linking,
            "construction": recipe.construction if system and recipe else None,
            "upper": bound and bound.f,
            "upper_reason": bound and str(bound),
        }

    def _blocks(self) -> list[doc.Block]:
        system, recipe = self.system, self._recipe
        if system is None or recipe is None:
            return [doc.Paragraph(doc.subscripted(f"{self.parameters}: {self.reason}"))]
        linking = f", σ = {system.sigma}, τ = {system.tau}" if system.f > 2 else ", a single design"
        fields = [("construction", recipe.method)]
        fields += [("from", ingredient.description) for ingredient in recipe.ingredients]
        fields.append(("verified", "(L1) and (L2)" if system.f > 2 else "(L1)"))
        if self._bound:
            fields.append(("upper bound", f"f ≤ {self._bound.f} by {self._bound}"))
        summary = doc.Paragraph(f"linked system {self.parameters} with f = {system.f}{linking}")
        return [summary, doc.Fields([(label, doc.subscripted(text)) for label, text in fields])]


def construct(
    parameters: Sequence[int] | str,
    f: int | None = None,
    *,
    using: str | None = None,
    ingredients: Iterable[PathName] = (),
    complement: bool = False,
) -> Construction:
    """Build and verify a system (v, k, m, n, λ1, λ2) with σ > τ on f fibres, by default the most that are known.

    `using` names a construction. `ingredients` are files of Hadamard matrices, generalized Hadamard matrices, Latin
    squares or smaller systems, all of which must be used. With `complement`, the result is the system of the J − A_ij.

    >>> construct((27, 18, 9, 3, 9, 12)).system.f
    4
    >>> construct((27, 18, 9, 3, 9, 12), f=5).status
    'above-bound'
    """
    wanted = parse_parameters(parameters)
    if f is not None and (not isinstance(f, Integral) or f < 2):
        raise InputError(f"f must be an integer that is at least 2, not {f!r}")
    if using is not None and using not in CONSTRUCTIONS:
        raise InputError(f"unknown construction {using!r}: choose from {', '.join(CONSTRUCTIONS)}")
    given, bound = read_ingredients(ingredients), upper_bound(wanted)
    if bound and bound.f < (f or 2):
        return Construction(wanted, *_ruled_out(bound, f), None, None, bound)
    recipes = [recipe for recipe in Planner(given).recipes(wanted) if using in (None, recipe.construction)]
    recipe = best_of(recipe for recipe in recipes if recipe.f >= (f or 2) and recipe.files == given.keys())
    if recipe is None:
        best = best_of(recipes)
        if unused := sorted(given.keys() - (best.files if best else set())):
            raise InputError(f"no {using or 'known'} construction of {wanted} can use this ingredient", unused[0])
        return Construction(wanted, "unknown", _not_known(best, bound, f, using), None, None, bound)
    system = recipe.build(f)
    if complement:
        system, recipe = system.complement(), replace(recipe, method=f"{recipe.method}, then the complement")
    return Construction(system.parameters, "built", str(recipe), system, recipe, bound)


def _ruled_out(bound: Bound, f: int | None) -> tuple[Status, str]:
    if bound.condition == "block sums":
        return "infeasible", f"infeasible for a linked system, which needs constant block sums: {bound.reason}"
    if bound.f == 1:
        return "infeasible", f"infeasible by {bound}"
    if bound.condition == "integrality":
        return "infeasible", f"infeasible for f ≥ 3 and σ > τ, by {bound}"
    return "above-bound", f"f = {f} is above the upper bound {bound.f} for σ > τ, by {bound}"


def _not_known(best: Recipe | None, bound: Bound | None, f: int | None, using: str | None) -> str:
    which = (f"{using} gives no system" if using else "no construction is known") + (f" for f = {f}" if f else "")
    known = f"; the most is f = {best.f}, by {best.method}" if best else ""
    return which + known + (f"; the upper bound is {bound.f}" if bound else "")


def parse_parameters(parameters: Sequence[int] | str) -> Parameters:
    """Six integers that are not negative, or text such as "27,18,9,3,9,12", with or without brackets."""
    words = re.split(r"[,;\s]+", parameters.strip("()[]{},; \t\n")) if isinstance(parameters, str) else parameters
    digits = [str(word) for word in words] if isinstance(words, Iterable) else []
    if len(digits) != 6 or not all(re.fullmatch("[0-9]+", word) for word in digits):
        raise InputError(f"expected six whole numbers V,K,M,N,L1,L2, found {str(parameters)[:60]!r}")
    for word in digits:
        PARAMETER.check(int(word[:40]))
    return Parameters(*map(int, digits))
