"""A fixed sample of the integer points at which some assumptions hold."""

import random
from collections.abc import Callable, Mapping, Sequence

_RANGES = (3, 5, 8, 13, 30, 100, 10**3, 10**5, 10**9)
_TRIES_PER_RANGE = 300
_POINTS_PER_RANGE = 8


def admissible_points(
    names: Sequence[str], examples: Sequence[Mapping[str, int]], admits: Callable[[Sequence[int]], bool]
) -> list[tuple[int, ...]]:
    given = [tuple(example[name] for name in names) for example in examples if set(names) <= set(example)]
    points = dict.fromkeys(filter(admits, given))
    chance = random.Random(0)
    for signs in ((1,), (1, -1)):
        for most in _RANGES:
            found: set[tuple[int, ...]] = set()
            for _ in range(_TRIES_PER_RANGE if names else 1):
                # Sizes differ widely within a point, because assumptions such as v > k² ask for that.
                point = tuple(chance.choice(signs) * (int((most + 2) ** chance.random()) - 1) for _ in names)
                if admits(point):
                    found.add(point)
                    if len(found) == _POINTS_PER_RANGE:
                        break
            points.update(dict.fromkeys(sorted(found, key=lambda point: (sum(map(abs, point)), point))))
    return list(points)
