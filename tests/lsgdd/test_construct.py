import json

import numpy as np
import pytest

import lsgdd
from numeric.constructions.group_designs import c_matrices
from numeric.constructions.nets import net_designs
from numeric.formats import write
from numeric.generalized_hadamard import multiplication_table
from numeric.hadamard import kerdock, paley
from numeric.latin import field_squares

ANISOTROPIC = "27,18,9,3,9,12"


def test_the_text_file_is_the_relation_matrix(run, tmp_path):
    outcome = run("construct", ANISOTROPIC, "-o", tmp_path / "system.txt")
    assert outcome.status == 0 and "f = 4, σ = 13, τ = 10" in outcome.out and "Anisotropic" in outcome.out
    relations = np.loadtxt(tmp_path / "system.txt")
    a, b, c = (relations[27 * i : 27 * i + 27, 27 * j : 27 * j + 27] == 2 for i, j in [(3, 1), (1, 2), (3, 2)])
    assert relations.shape == (108, 108) and (a.astype(int) @ b == np.where(c, 13, 10)).all()


@pytest.mark.parametrize("suffix", [".txt", ".csv", ".json", ".npz", ".g"])
def test_what_is_written_can_be_read_again(tmp_path, suffix):
    written = lsgdd.construct("(36, 12, 4, 9, 3, 4)")
    written.save(tmp_path / f"system{suffix}")
    read = lsgdd.construct((36, 12, 4, 9, 3, 4), using="given", ingredients=[tmp_path / f"system{suffix}"])
    assert np.array_equal(read.system.relation_matrix(), written.system.relation_matrix())


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        (["27,18,9,3,9,13"], "infeasible", "equation (2)"),
        (["12,5,6,2,0,2"], "infeasible", "Theorem 3.4"),
        (["20,10,10,2,0,5"], "infeasible", "Hadamard"),
        (["45,15,15,3,0,5"], "infeasible", "rational equivalence"),
        (["9,3,3,3,0,1", "-f", 3], "infeasible", "√3"),
        ([ANISOTROPIC, "-f", 5], "above-bound", "Theorem 4.6(iii)"),
        (["36,24,4,9,15,16", "-f", 8], "above-bound", "divisibility"),
        (["27,9,9,3,0,3", "-f", 6], "above-bound", "exhaustive search"),
        (["100,40,4,25,15,16"], "unknown", "no construction is known"),
        (["27,9,9,3,0,3", "-f", 5, "--using", "theorem-5.7"], "unknown", "the most is f = 4"),
    ],
)
def test_why_there_is_no_system(run, tmp_path, arguments, status, words):
    outcome = run("construct", *arguments, "-o", tmp_path / "system.txt", "--format", "json")
    report = json.loads(outcome.out)
    assert (outcome.status, report["status"]) == (1, status) and words in report["reason"]
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["27,18,9,3,9"], "six whole numbers"),
        (["27,18,9,3,9,1.5"], "six whole numbers"),
        (["9" * 5000 + ",1,1,1,1,1"], "past the limit"),
        ([ANISOTROPIC, "-f", 1], "at least 2"),
        ([ANISOTROPIC, "--using", "magic"], "unknown construction"),
        ([ANISOTROPIC, "-o", "system.pdf"], "cannot write"),
        ([ANISOTROPIC, "--ingredient", "absent.txt"], "absent.txt: cannot read"),
        (["1030301,10201,10201,101,0,101"], "past the limit on the order of a matrix"),
    ],
)
def test_bad_input(run, arguments, words):
    outcome = run("construct", *arguments)
    assert (outcome.status, outcome.out) == (2, "") and words in outcome.err


def test_fewer_fibres_and_the_complement():
    system = lsgdd.construct(ANISOTROPIC, 3, complement=True).system
    assert (system.parameters, system.sigma, system.tau, system.f) == ((27, 9, 9, 3, 0, 3), 1, 4, 3)


def test_a_singular_system_has_any_number_of_fibres():
    assert lsgdd.construct((4, 2, 2, 2, 2, 0), 30).system.f == 30


def entries(matrices):
    return [matrix.entries for matrix in matrices]


@pytest.mark.parametrize(
    ("parameters", "matrices", "f", "construction"),
    [
        ("56,28,7,8,12,14", entries([paley(7)]), 8, "exchange"),
        ("56,28,7,8,12,14", entries(field_squares(7, 3).orthogonal().squares), 5, "exchange"),
        ("56,28,7,8,12,14", entries(field_squares(7, 3).linked().squares.values())[:1], 3, "exchange"),
        ("32,16,16,2,0,8", entries(kerdock(2, 5).matrices), 6, "proposition-5.4"),
        ("80,20,5,16,4,5", entries([multiplication_table(4)]), 6, "exchange"),
        ("243,81,81,3,0,27", entries([multiplication_table(9)]), 10, "theorem-5.7"),
        ("27,9,9,3,0,3", c_matrices(multiplication_table(3)), 4, "exchange"),
        ("27,9,9,3,0,3", [d.incidence for d in net_designs(multiplication_table(3), field_squares(3))], 4, "given"),
    ],
)
def test_own_ingredients(tmp_path, parameters, matrices, f, construction):
    write(tmp_path / "own.txt", matrices, "matrices")
    result = lsgdd.construct(parameters, ingredients=[tmp_path / "own.txt"])
    assert (result.system.f, result.to_json()["construction"]) == (f, construction) and "own.txt" in result.reason


def test_own_ingredients_that_are_wrong_or_useless(run, tmp_path):
    matrix = paley(7).entries.copy()
    write(tmp_path / "useless.txt", [matrix], "hadamard")
    matrix[3, 4] *= -1
    write(tmp_path / "wrong.txt", [matrix], "hadamard")
    assert "useless.txt: no known" in run("construct", ANISOTROPIC, "--ingredient", tmp_path / "useless.txt").err
    outcome = run("construct", "56,28,7,8,12,14", "--ingredient", tmp_path / "wrong.txt")
    assert outcome.status == 2 and "wrong.txt, line 1: not a Hadamard matrix" in outcome.err


def test_public_ingredients(shared):
    files = [shared / "data/mols/mols_12_x5.txt", shared / "data/generalized-hadamard/GH_3_4.txt"]
    assert lsgdd.construct((432, 144, 144, 3, 0, 48), ingredients=files).system.f == 7
