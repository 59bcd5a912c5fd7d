"""The published schemes of small order, against their character tables and against counting on the points."""

import cmath
import re
from functools import cache
from itertools import product

import numpy as np
import pytest
from sympy.utilities.iterables import multiset_partitions

import lsgdd
from numeric.formats import read
from numeric.scheme import AssociationScheme
from symbolic.schemes import Parameters, structure
from symbolic.schemes.exact import ball
from symbolic.schemes.feasibility import feasibility, is_feasible
from symbolic.schemes.fusions import fusions


@cache
def catalogue(shared, order):
    return [AssociationScheme(matrix.entries) for matrix in read(shared / "data" / "schemes" / f"as{order:02}.txt")]


def gap_number(text):
    terms = re.findall(r"([+-]?)(?=[\dE])(\d*)\*?(?:E\((\d+)\)\^?(\d*))?", text)
    return sum(
        int(sign + (size or "1")) * cmath.exp(2j * cmath.pi * int(power or 1) / int(order or 1))
        for sign, size, order, power in terms
    )


def rounded(rows):
    return sorted([(round(value.real, 7) + 0, round(value.imag, 7) + 0) for value in row] for row in rows)


@pytest.mark.parametrize("order", range(5, 21))
def test_every_commutative_scheme_has_its_published_character_table(shared, order):
    tables = read(shared / "data" / "schemes" / f"ct{order:02}.g")
    for concrete, table in zip(catalogue(shared, order), tables, strict=True):
        assert concrete.is_commutative == (len(table.entries) == concrete.classes + 1)
        if concrete.is_commutative:
            scheme, values = Parameters.of_scheme(concrete), list(map(gap_number, table.symbols))
            ours = [
                [complex(ball(x)) for x in (*row, m)] for row, m in zip(scheme.P, scheme.multiplicities, strict=True)
            ]
            assert rounded(ours) == rounded([[values[entry] for entry in row] for row in table.entries])


@pytest.mark.parametrize("order", [8, 10, 13])
def test_the_parameters_of_a_scheme_are_never_infeasible(shared, order):
    for concrete in catalogue(shared, order):
        assert is_feasible(feasibility(Parameters.of_scheme(concrete))) is True


def is_scheme(relations):
    try:
        return bool(AssociationScheme(relations))
    except lsgdd.Violation:
        return False


@pytest.mark.parametrize("order", [6, 8, 9, 10])
def test_fusions_are_the_mergers_that_give_a_scheme(shared, order):
    for concrete in (one for one in catalogue(shared, order) if 2 <= one.classes <= 5):
        expected = set()
        for cells in multiset_partitions(list(range(1, concrete.classes + 1))):
            colours = [
                0,
                *(next(c + 1 for c, cell in enumerate(cells) if i + 1 in cell) for i in range(concrete.classes)),
            ]
            if 1 < len(cells) < concrete.classes and is_scheme(np.array(colours)[concrete.relations]):
                expected.add(((0,), *map(tuple, cells)))
        assert set(fusions(Parameters.of_scheme(concrete))) == expected


def blocks_of(concrete, system):
    return sorted({tuple(np.flatnonzero(row)) for row in np.isin(concrete.relations, system)})


def is_uniform_by_counting(concrete, system):
    blocks, rules = blocks_of(concrete, system), {}
    if len({frozenset(concrete.relations[np.ix_(u, v)].flat) for u in blocks for v in blocks}) != 2:
        return False
    for u, v, w in product(blocks, repeat=3):
        for x, z in product(u, w):
            paths = sorted(zip(concrete.relations[x, v], concrete.relations[v, z], strict=True))
            if rules.setdefault((concrete.relations[x, z], u == v, v == w), paths) != paths:
                return False
    return True


@pytest.mark.parametrize("order", [12, 15, 18])
def test_subschemes_quotients_and_uniformity_agree_with_the_points(shared, order):
    verdicts = set()
    for concrete in (one for one in catalogue(shared, order) if one.classes <= 5):
        scheme = Parameters.of_scheme(concrete)
        for system in structure.systems_of_imprimitivity(scheme):
            blocks = blocks_of(concrete, system)
            assert sum(map(len, blocks)) == order
            inner = AssociationScheme(concrete.relations[np.ix_(blocks[0], blocks[0])])
            outer = AssociationScheme([[concrete.relations[np.ix_(u, v)].min() for v in blocks] for u in blocks])
            assert structure.subscheme(scheme, system).p == Parameters.of_scheme(inner).p
            assert structure.quotient(scheme, system).p == Parameters.of_scheme(outer).p
            if concrete.is_symmetric:
                verdicts.add(uniform := structure.is_uniform(scheme, system))
                assert uniform == is_uniform_by_counting(concrete, system)
    assert verdicts == {True, False}
