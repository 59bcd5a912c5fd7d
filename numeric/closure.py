"""Deciding exactly, with few matrix products, whether relations A_0 … A_d span an algebra.

Let V be their span. If G V ⊆ V for some matrices G of V whose products span V, then V is the algebra that they
generate. Most commutative schemes need one G. Several products G A_j are read off one product G Σ_j c_j A_j, as its
digits. One A_j is left out, because Σ A_j = J and G J is a multiple of J.

The digits need room only for the expected values. The lowest digit of the true product is not negative, and is
congruent to the expected one, so it is at least as large. Their row sums agree, so the two are equal; and so on.
Rounding cannot hide a difference either: the terms are not negative, so a sum that was ever rounded stays at or above
2^24 (2^53 in double precision), and every expected value is below that.
"""

import random
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from numeric.exact import Matrix
from numeric.violation import first_entry
from symbolic.progress import task

_PRIME = 33_554_393  # Below 2^25, so that 8,000 products of residues add up within 64 bits.
_BLOCK_ENTRIES = 1 << 22


class _Product(NamedTuple):
    """The claim (Σ left_i A_i)(Σ right_j A_j) = Σ expected_k A_k."""

    left: Matrix
    right: Matrix
    expected: Matrix


def entry_outside_algebra(relations: Matrix, p: Matrix) -> tuple[int, int] | None:
    """An entry at which some A_i A_j is not Σ p[i][j][k] A_k, or None if there is none.

    The relations must be regular, with A_0 = I, and p must satisfy Σ_k p[i][j][k] k_k = k_i k_j.
    """
    order = len(relations)
    products = [claim for weights in _generators(p, order) for claim in _cheapest(weights, p)]
    height = max(1, _BLOCK_ENTRIES // order)
    with task("Checking the intersection numbers", len(products) * order) as advance:
        for claim in products:
            right = _combination(claim.right, relations)
            for top in range(0, order, height):
                rows = relations[top : top + height]
                wrong = _combination(claim.left, rows) @ right != _combination(claim.expected, rows)
                if entry := first_entry(wrong):
                    return top + entry[0], entry[1]
                advance(len(rows))
    return None


def _combination(coefficients: Matrix, relations: Matrix) -> Matrix:
    matrix = np.empty(relations.shape, coefficients.dtype)
    for top in range(0, len(relations), 32):  # take() widens its indices, which should stay in the cache.
        coefficients.take(relations[top : top + 32], out=matrix[top : top + 32], mode="clip")
    return matrix


def _generators(p: Matrix, order: int) -> list[Matrix]:
    """Weights of matrices G that generate V if p is right. Which ones are chosen affects only the time."""
    size = len(p)
    if size <= 2:
        return []  # V is spanned by I and J.
    chance = random.Random(0)

    def weights(largest: int) -> Matrix:
        return np.array([0, *(chance.randint(0, largest) for _ in range(size - 1))])

    # Small weights leave room for more digits. Looking for them pays only where products are dear.
    small = [weights(1 + attempt // 12) for attempt in range(min(60, order**3 // (200 * size**3 + 2_000_000)))]
    single = [candidate for candidate in small if _generate([candidate], p)]
    if single:
        return [min(single, key=lambda candidate: _cost(_cheapest(candidate, p)))]
    generators = [weights(4 * size)]
    while not _generate(generators, p):
        generators.append(weights(4 * size))
    return generators


def _generate(generators: Sequence[Matrix], p: Matrix) -> bool:
    """Whether words in the generators span V modulo a prime, and so over the rationals."""
    actions = [np.tensordot(weights, p, 1) % _PRIME for weights in generators]
    basis = np.zeros((0, len(p)), np.int64)
    pivots: list[int] = []
    waiting = [np.eye(1, len(p), dtype=np.int64)[0]]
    while waiting and len(pivots) < len(p):
        vector = waiting.pop()
        vector = (vector - vector[pivots] @ basis) % _PRIME
        if vector.any():
            pivot = int(vector.argmax())
            vector = vector * pow(int(vector[pivot]), -1, _PRIME) % _PRIME
            basis = np.vstack([(basis - np.outer(basis[:, pivot], vector)) % _PRIME, vector])
            pivots.append(pivot)
            waiting += [vector @ action % _PRIME for action in actions]
    return len(pivots) == len(p)


def _cheapest(weights: Matrix, p: Matrix) -> list[_Product]:
    action = np.tensordot(weights, p, 1)
    bases = (action.max(axis=1) + 1).tolist()
    needed = sorted(range(1, len(p)), key=lambda j: bases[j])[:-1]
    plans = [
        list(_packed(weights, action, {j: bases[j] for j in needed}, real, room))
        for real, room in ((np.float32, 2**24), (np.float64, 2**53))
        if max(bases) <= room
    ]
    return min(plans, key=_cost)


def _packed(weights: Matrix, action: Matrix, bases: dict[int, int], real: type, room: int) -> Iterator[_Product]:
    while bases:
        places, place = np.zeros(len(weights), np.int64), 1
        for j in reversed(list(bases)):
            if place * bases[j] <= room:
                places[j] = place
                place *= bases.pop(j)
        yield _Product(weights.astype(real), places.astype(real), (places @ action).astype(real))


def _cost(products: Sequence[_Product]) -> int:
    return sum(claim.left.itemsize for claim in products)
