from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest
from matplotlib.image import imread

import lsgdd

TOURNAMENT = [np.roll([0, 1, 1, 2, 1, 2, 2], shift) for shift in range(7)]


@pytest.fixture(scope="module")
def relations():
    order = np.random.default_rng(0).permutation(36)
    return lsgdd.construct("12,6,3,4,2,3", 3).system.relation_matrix()[order][:, order]


@pytest.fixture
def file(relations, tmp_path):
    np.savetxt(tmp_path / "system.txt", relations, "%d")
    return tmp_path / "system.txt"


@pytest.mark.parametrize("numbers", [(0, 1, 2, 3, 4), (0, 3, 4, 1, 2)])
def test_graphs_keep_the_numbering_of_the_file(relations, numbers):
    renumbered = np.array(numbers)[relations]
    for chosen in ([1], [2], [3, 4]):
        graph = lsgdd.graph(renumbered, chosen)
        assert np.array_equal(
            nx.to_numpy_array(graph, range(36), weight="relation"), np.isin(renumbered, chosen) * renumbered
        )
    fibres, classes = (np.array([graph.nodes[x][name] for x in range(36)]) for name in ("fibre", "class"))
    assert np.array_equal(fibres[:, None] == fibres, np.isin(relations, [0, 1, 4]))
    assert np.array_equal((fibres[:, None] == fibres) & (classes[:, None] == classes), relations <= 1)


def test_quotients_and_incidence_graphs(relations):
    by_classes = lsgdd.graph(relations, quotient="classes")
    assert nx.is_isomorphic(by_classes, nx.complete_multipartite_graph(3, 3, 3))
    assert {pairs for _, _, pairs in by_classes.edges(data="pairs")} == {8}
    assert nx.is_isomorphic(lsgdd.graph(relations, quotient="fibres"), nx.complete_graph(3))
    assert nx.is_bipartite(design := lsgdd.graph(relations, fibres=[1, 3]))
    assert [degree for _, degree in design.degree] == [6] * 24


def test_named_graphs():
    fano = (np.array(TOURNAMENT) == 1)[::-1]
    assert nx.is_isomorphic(lsgdd.graph(fano), nx.heawood_graph())
    assert nx.is_isomorphic(lsgdd.graph([[0, 0, 0], [0, 1, 2], [0, 2, 1]]), nx.pappus_graph())
    assert nx.is_tournament(lsgdd.graph(TOURNAMENT))
    assert nx.is_isomorphic(lsgdd.graph(nx.icosahedral_graph(), quotient="classes"), nx.complete_graph(6))
    rook = nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(3))
    assert nx.is_isomorphic(lsgdd.graph([[0, 1, 2], [1, 2, 0], [2, 0, 1]], [1, 2]), rook)


def test_exports(run, file, relations):
    assert run("graph", file, "--relation", "1,4", "-o", file.with_suffix(".g6")).status == 0
    assert np.array_equal(nx.to_numpy_array(nx.read_graph6(file.with_suffix(".g6"))), np.isin(relations, [1, 4]))
    assert run("graph", file, "--relation", "2", "-o", file.with_suffix(".graphml")).status == 0
    graph = nx.read_graphml(file.with_suffix(".graphml"))
    assert (graph.number_of_edges(), graph.nodes["0"]) == (216, {"fibre": 1, "class": 1})


def test_pictures(run, file):
    assert run("graph", file, "-o", file.with_suffix(".svg")).status == 0
    assert {"fibre 3", "2: incident"} <= set(ElementTree.parse(file.with_suffix(".svg")).getroot().itertext())
    assert run("graph", file, "--matrix", "--relation", "1", "-o", file.with_suffix(".png")).status == 0
    colours = set(map(tuple, np.rint(255 * imread(file.with_suffix(".png"))[::5, ::5, :3]).reshape(-1, 3).tolist()))
    assert (0xE6, 0x9F, 0x00) in colours
    assert (0x00, 0x72, 0xB2) not in colours


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--relation", "5"], "no relation 5"),
        (["--relation", "x"], "takes numbers"),
        (["--relation", "0"], "no loops"),
        (["--fibres", "4"], "no fibre 4"),
        (["--quotient", "points"], "classes or by fibres"),
        (["--number", "2"], "no object number 2"),
        (["--matrix"], "cannot write this format"),
    ],
)
def test_a_refusal_leaves_the_old_file(run, file, options, cause):
    (output := file.with_suffix(".g6")).write_text("old")
    status, _, error = run("graph", file, "-o", output, *options)
    assert (status, output.read_text()) == (2, "old")
    assert cause in error


def test_what_fails_verification_is_not_drawn(run, file):
    assert run("graph", file, "--as", "hadamard", "-o", file.with_suffix(".g6")).status == 1
    with pytest.raises(lsgdd.InputError, match="has no graph"):  # Found by fuzzing.
        lsgdd.graph([[0]], kind="hadamard")
