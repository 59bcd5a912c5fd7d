import pytest

from symbolic.scalars import NUMBERS, sqrt
from symbolic.schemes import Parameters


@pytest.fixture(scope="session")
def linked_scheme():
    """The parameters of the 4-class scheme of a linked system with σ > τ, from its first eigenmatrix."""

    def build(k, m, n, f):
        s = sqrt(NUMBERS(1) * k * (m * n - k) / (m * (n - 1)))
        return Parameters.from_first_eigenmatrix(
            [
                [1, n - 1, (f - 1) * k, (f - 1) * (m * n - k), (m - 1) * n],
                [1, -1, (f - 1) * s, -(f - 1) * s, 0],
                [1, n - 1, 0, 0, -n],
                [1, -1, -s, s, 0],
                [1, n - 1, -k, k - m * n, (m - 1) * n],
            ]
        )

    return build
