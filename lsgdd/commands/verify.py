from pathlib import Path
from typing import Annotated

import typer

from lsgdd.commands.terminal import Format, FormatOption, show

KindOption = Annotated[
    str | None,
    typer.Option(
        "--as",
        metavar="KIND",
        help="Check these axioms instead of guessing: linked-system, design, scheme, graph, hadamard, "
        "unbiased-hadamard, generalized-hadamard, latin-square, orthogonal-squares, ufs-squares or linked-squares.",
    ),
]


def verify(
    file: Annotated[Path, typer.Argument(help="Matrices as text, lists, JSON, .npy or .npz, or graphs in graph6.")],
    kind: KindOption = None,
    group: Annotated[
        str | None, typer.Option(metavar="ORDERS", help="The group of a generalized Hadamard matrix, as 4 or 2x2.")
    ] = None,
    format: FormatOption = Format.text,
) -> None:
    """Say what a file holds, with its parameters, or where it first fails."""
    from lsgdd.api import verify as api

    result = api.verify(file, kind, group=group)
    show(result, format, result.holds)
