from pathlib import Path
from typing import Annotated

import typer

from lsgdd.commands.terminal import Format, FormatOption, show


def construct(
    parameters: Annotated[str, typer.Argument(metavar="V,K,M,N,L1,L2", help="The parameters of the designs.")],
    f: Annotated[
        int | None, typer.Option("-f", "--fibres", help="The number of fibres. By default the most that are known.")
    ] = None,
    output: Annotated[
        Path | None, typer.Option("-o", "--output", help="Write the relation matrix: .txt, .csv, .json, .npz or .g.")
    ] = None,
    using: Annotated[
        str | None, typer.Option(metavar="NAME", help="Use this construction, such as theorem-5.7 or hyperbolic.")
    ] = None,
    ingredient: Annotated[
        list[Path] | None,
        typer.Option(help="Build from this file of Hadamard or generalized Hadamard matrices, squares or designs."),
    ] = None,
    complement: Annotated[bool, typer.Option("--complement", help="Give the complement, which has σ < τ.")] = False,
    format: FormatOption = Format.text,
) -> None:
    """Build and verify a linked system with σ > τ."""
    from lsgdd.api import construct as api
    from numeric.formats.writing import check_writable

    if output is not None:
        check_writable(output)
    result = api.construct(parameters, f, using=using, ingredients=ingredient or (), complement=complement)
    if output is not None and result.holds:
        result.save(output)
    show(result, format, result.holds)
