"""Tables 1 and 2: their rows against an enumeration, and their columns against the bounds and the constructions."""

from collections.abc import Iterator
from math import floor

from numeric.bounds import upper_bound
from numeric.constructions.recipe import Recipe
from numeric.parameters import Parameters
from proofs.beyond import common_neighbours
from proofs.bounds import bound_for_dense, bound_for_sparse
from proofs.models import describe, explicit, planner, witness_data
from proofs.parameters import solved_systems
from proofs.printed_tables import LABELS, PrintedRow, rows_in
from symbolic.claims.check import Check, claim
from symbolic.claims.evidence import Evidence, FailsAt, Trusted
from symbolic.claims.results import Formula, Rank, Witness
from symbolic.errors import Undecided
from symbolic.latex import tree
from symbolic.latex.tokens import Token
from symbolic.limits import AUDITED_TABLE_ORDER
from symbolic.scalars import NUMBERS, Domain, Scalar

_WRONG_LIST = "The table is not the list that its caption describes."
_NO_ROW = Formula(r"\text{no row}")


def _rows(c: Check, non_integral: bool) -> list[PrintedRow]:
    rows = []
    for row in rows_in(c.paper.part(LABELS[non_integral]), non_integral):
        rows.append(row) if isinstance(row, PrintedRow) else c.undecided(row.cause, Token("", row.line))
    if not rows:
        raise Undecided("the table has no rows that can be read")
    return rows


def _largest_order(c: Check, name: str, before_v: str) -> int:
    """From a caption such as v < 200 or 2k ≤ v ≤ 50."""
    for node in c.formulas(name):
        if (
            isinstance(node, tree.Chain)
            and isinstance(last := node.members[-1], tree.Numeral)
            and last.digits.isdigit()
        ):
            for relation, excluded in (("<", 1), (r"\leq", 0)):
                if node.latex.replace(" ", "") == f"{before_v}v{relation}{last.digits}":
                    AUDITED_TABLE_ORDER.check(int(last.digits))
                    return int(last.digits) - excluded
    raise Undecided("the range in the caption is not understood")


def _candidates(c: Check, most: int) -> Iterator[tuple[Parameters, Scalar, Scalar]]:
    """Every (k, m, n) for which the derived α, λ1 and λ2 are integers, with σ and τ."""
    solved = c.use(solved_systems)[0].solved
    small = Domain("k m n")
    counts = [small(solved[name]) for name in ("alpha", "lambda1", "lambda2")]
    for m in range(2, most // 2 + 1):
        for n in range(2, most // m + 1):
            for k in range(m, m * n, m):
                if all(x.terms[0](k, m, n) % x.denominator(k, m, n) == 0 for x in reversed(counts)):
                    point = {"k": k, "m": m, "n": n}
                    lambda1, lambda2 = (x.at(point).as_integer() or 0 for x in counts[1:])
                    row = Parameters(m * n, k, m, n, lambda1, lambda2)
                    yield row, solved["sigma"].at(point), solved["tau"].at(point)


def _compare_rows(c: Check, non_integral: bool) -> None:
    most = _largest_order(c, f"table-{1 + non_integral}.range", r"2k\leq" * non_integral)
    expected = {}
    for row, sigma, tau in sorted(_candidates(c, most), key=lambda found: found[0]):
        integral = sigma.as_integer() is not None and tau.as_integer() is not None
        if (not integral and 2 * row.k <= row.v) if non_integral else (integral and (row.k, row.n) != (row.m, 2)):
            expected[row] = sigma, tau
    proof = Trusted("enumeration", f"{len(expected)} parameter sets with v ≤ {most}")
    c.evidence.append(proof)
    c.say(rf"Trying every $k$, $m$ and $n$ with $v\leq{most}$ in Proposition 3.5 gives {len(expected)} rows.")
    rows = _rows(c, non_integral)
    missing = [row for row in expected if row not in {printed.parameters for printed in rows}]
    for number, printed in enumerate(rows):
        row = Parameters(*printed.parameters)
        if row in expected and row not in {earlier.parameters for earlier in rows[:number]}:
            continue
        meant = next((other for other in missing if sum(a != b for a, b in zip(row, other, strict=True)) == 1), None)
        why = row.design_obstacle() or row.block_sum_obstacle() or (None if non_integral else row.linking_obstacle())
        why = "it is listed twice" if row in expected else why or "it lies outside the range of the caption"
        witness = Witness(f"{row} does not belong: {why}.", {"parameters": list(row), "reason": why})
        correction = Formula(str(missing.pop(missing.index(meant)))) if meant else _NO_ROW
        against = [Trusted("counterexample", witness.sentence)]
        c.report(printed.place, Formula(str(row)), correction, witness, against, [proof], place="a wrong row")
    for row in [] if c.reasons else missing:  # A row that cannot be read may be the one that seems to be missing.
        sigma, tau = expected[row]
        sentence = rf"{row} meets the conditions, with $(\sigma,\tau)=({sigma.to_latex()},{tau.to_latex()})$."
        witness = Witness(sentence, {"parameters": list(row), "sigma": sigma.to_json(), "tau": tau.to_json()})
        following = next((printed for printed in rows if printed.parameters > row), rows[-1])
        against = [Trusted("counterexample", f"the row {row} is missing")]
        c.report(following.place, _NO_ROW, Formula(str(row)), witness, against, [proof], place=f"the row {row}")


@claim("table-1.rows", "Table 1", "The rows are the feasible parameters", Rank.WRONG_FORMULA, _WRONG_LIST)
def table_1_rows(c: Check) -> None:
    _compare_rows(c, non_integral=False)


@claim(
    "table-2.rows",
    "Table 2",
    r"The rows are the parameters with $\sigma$ or $\tau$ not integral",
    Rank.WRONG_FORMULA,
    _WRONG_LIST,
)
def table_2_rows(c: Check) -> None:
    _compare_rows(c, non_integral=True)


def _sound_rows(c: Check, non_integral: bool) -> Iterator[tuple[Parameters, PrintedRow]]:
    """The rows whose parameters make sense. The others are findings of the claim about rows."""
    for printed in _rows(c, non_integral):
        row = Parameters(*printed.parameters)
        if row.v <= AUDITED_TABLE_ORDER.most and not (row.design_obstacle() or row.block_sum_obstacle()):
            yield row, printed


def _number(value: int) -> Formula:
    return Formula.of(NUMBERS(value))


@claim("table-1.upper", "Table 1", "The upper bounds are those of Theorem 4.6", Rank.WRONG_FORMULA)
def table_1_upper(c: Check) -> None:
    for row, printed in _sound_rows(c, non_integral=False):
        if printed.upper is None or not row.sigma_tau() or row.n == 2:
            continue
        formula = c.use(bound_for_dense if 2 * row.k > row.v else bound_for_sparse).value
        point = {"k": row.k, "m": row.m, "n": row.n}
        exact = formula.at(point)
        right = floor(exact.as_fraction() or 0)
        proof = [c.proof_of(exact >= right), c.proof_of(exact < right + 1)]
        if right == printed.upper:
            c.evidence += proof
            continue
        witness = Witness(
            f"The derived bound is ${exact.to_latex()}$.", {"values": point, "printed": printed.upper, "derived": right}
        )
        at = {name: NUMBERS(value) for name, value in point.items()}
        against: list[Evidence] = [
            FailsAt(formula < printed.upper + 1 if right > printed.upper else formula >= printed.upper, at)
        ]
        rank, consequence = Rank.WRONG_FORMULA, "The printed bound is true, but weaker."
        recipe, best = planner().best(row), upper_bound(row)
        if recipe and recipe.f > printed.upper:
            system, consequence = (
                recipe.build(max(2, printed.upper + 1)),
                "The printed bound excludes a system that exists.",
            )
            witness = Witness(f"There is {describe(system)}.", {**witness.data, **witness_data(system)})
            against.append(explicit(system))
        elif right > printed.upper:
            c.use(common_neighbours)
            rank, consequence = Rank.UNSUPPORTED, "The printed bound may or may not be true."
            if best and best.f <= printed.upper:
                consequence = f"The printed bound is true for another reason ({best.condition})."
        place = f"the upper bound for {row}"
        c.report(
            printed.place, _number(printed.upper), _number(right), witness, against, proof, place, rank, consequence
        )


def _check_existence(c: Check, row: Parameters, printed: PrintedRow) -> None:
    recipes = planner().recipes(row)
    best, bound = max(recipes, key=lambda recipe: recipe.f, default=None), upper_bound(row)
    by_paper = max((recipe.paper_f for recipe in recipes), default=1)
    claims = [("design", 2, printed.design), ("linked system", 3, printed.linked)]
    asserted = [(f"the existence of a {name}", f, r"\text{Yes}") for name, f, exists in claims if exists]
    asserted += [("the lower bound", printed.lower, str(printed.lower))] if printed.lower else []
    built = _instance(c, best, max((f for _, f, _ in asserted), default=0))
    for what, f, said in asserted:
        is_bound = said.isdigit()
        if f <= built:
            continue
        is_false = bound is not None and f > bound.f
        sentence = f"The paper's constructions give $f={by_paper}$. The best that this program builds has $f={built}$."
        sentence = f"No system has $f>{bound.f}$ ({bound})." if bound and is_false else sentence
        c.report(
            printed.place,
            _number(f) if is_bound else Formula(said),
            _number(built) if is_bound and built > 1 else Formula(r"\text{No}" if is_false else r"\text{?}"),
            Witness(sentence, {"parameters": list(row), "printed": f, "paper": by_paper, "built": built}),
            [Trusted("counterexample", f"{what} for {row}")],
            [Trusted("instance", f"{row} is built with f = {built}" if built > 1 else f"{row} is not built")],
            f"{what} for {row}",
            None if is_false else Rank.UNSUPPORTED,
        )
    for name, f, exists in claims:
        if exists is False and best and best.f >= f:
            system = best.build(f)
            witness, proof = (
                Witness(f"There is {describe(system)}.", witness_data(system)),
                Trusted("instance", describe(system)),
            )
            no, yes = Formula(r"\text{No}"), Formula(r"\text{Yes}")
            c.report(printed.place, no, yes, witness, [explicit(system)], [proof], f"a {name} {row}")
        elif exists is False and not (bound and bound.f < f):
            c.undecided(f"no condition known here excludes a {name} {row}", printed.place)


def _instance(c: Check, recipe: Recipe | None, wanted: int) -> int:
    """Build as many of the wanted fibres as can be, and say how many that is."""
    if not recipe or wanted < 2:
        return 1
    system = recipe.build(min(wanted, recipe.f))
    c.instance(f"{describe(system)}, by {recipe.method}")
    return system.f


@claim("table-1.existence", "Table 1", "The existence columns and the lower bounds", Rank.WRONG_FORMULA)
def table_1_existence(c: Check) -> None:
    for row, printed in _sound_rows(c, non_integral=False):
        _check_existence(c, row, printed)


@claim("table-2.existence", "Table 2", "The existence column", Rank.WRONG_FORMULA)
def table_2_existence(c: Check) -> None:
    for row, printed in _sound_rows(c, non_integral=True):
        _check_existence(c, row, printed)
