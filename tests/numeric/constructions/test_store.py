import json
import shlex
from pathlib import Path

import pytest

from numeric.constructions import difference_search, store, weighing_search
from numeric.constructions.quadratic_forms import anisotropic_system
from numeric.groups import AbelianGroup
from numeric.violation import Violation
from symbolic.errors import InputError

SAMPLES = Path(__file__).parents[2] / "samples"
DIFFERENCES = [find for find in store.stored() if isinstance(find, store.StoredDifferences)]


def find_in(folder, text):
    (folder / "find.json").write_text(text)
    return store.stored(folder)[0]


@pytest.mark.parametrize("find", DIFFERENCES, ids=lambda find: find.path.name)
def test_the_stored_command_finds_the_matrix_again(find, capsys):
    difference_search.main(shlex.split(find.command)[3:])
    assert capsys.readouterr().out == find.path.read_text()
    assert find.load().shape == (len(find.rows), find.width)


def test_the_weighing_search_finds_its_design_again(capsys):
    weighing_search.main()
    assert capsys.readouterr().out == (store.FOLDER / "design-108-54-27-4.json").read_text()


def test_every_stored_system_verifies():
    for find in store.stored():
        if isinstance(find, store.StoredSystem):
            system = find.load()
            assert system.f == 2 or system.sigma > system.tau


def test_the_search_can_find_nothing():
    assert difference_search.find_difference_matrix(AbelianGroup((4,)), 4, 3) is None


def test_frozen_sample(tmp_path):
    system = find_in(tmp_path, (SAMPLES / "find-1.json").read_text()).load()
    assert (system.parameters, system.f) == ((27, 18, 9, 3, 9, 12), 3)


def test_a_system_survives_the_store(tmp_path):
    system = anisotropic_system(3)
    loaded = find_in(tmp_path, store.system_text(system, "none")).load()
    assert (loaded.relation_matrix() == system.relation_matrix()).all()


@pytest.mark.parametrize(
    ("change", "error"),
    [
        (lambda fields: fields | {"f": 5}, InputError),
        (lambda fields: fields | {"format": "lsgdd-find/2"}, InputError),
        (lambda fields: fields | {"blocks": [fields["blocks"][0]] * 3}, Violation),
    ],
)
def test_a_damaged_find_is_refused(tmp_path, change, error):
    fields = change(json.loads(store.system_text(anisotropic_system(3), "none")))
    with pytest.raises(error):
        find_in(tmp_path, json.dumps(fields)).load()
