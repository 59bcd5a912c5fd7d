import re
import sys
from pathlib import Path
from typing import Annotated

import typer

from lsgdd.commands.verify import KindOption
from symbolic.errors import InputError


def graph(
    file: Annotated[Path, typer.Argument(help="Any file that verify accepts.")],
    output: Annotated[
        Path, typer.Option("-o", "--output", help="A picture (.svg, .png, .pdf) or a graph (.graphml, .g6).")
    ],
    relation: Annotated[
        list[str] | None,
        typer.Option(metavar="I", help="A relation, or a union such as 1,4. By default incidence, or 1 in a scheme."),
    ] = None,
    matrix: Annotated[bool, typer.Option("--matrix", help="Draw the coloured relation matrix.")] = False,
    fibres: Annotated[list[str] | None, typer.Option(metavar="I,J", help="Keep only these fibres.")] = None,
    quotient: Annotated[
        str | None, typer.Option(metavar="classes|fibres", help="Make each class, or each fibre, one vertex.")
    ] = None,
    kind: KindOption = None,
    number: Annotated[int | None, typer.Option(metavar="N", help="Which object of a catalogue, from 1.")] = None,
) -> None:
    """Draw or export a relation."""
    from lsgdd.api.graph import draw
    from numeric.violation import Violation

    relations, kept = _numbers(relation, "--relation"), _numbers(fibres, "--fibres")
    try:
        draw(file, output, relations, matrix=matrix, fibres=kept, quotient=quotient, kind=kind, number=number)
    except Violation as violation:
        print(f"{file}: {violation}", file=sys.stderr)
        raise typer.Exit(1) from None


def _numbers(values: list[str] | None, option: str) -> list[int] | None:
    words = [word.strip() for value in values or () for word in re.split("[,+]", value)]
    for word in words:
        if not re.fullmatch("-?[0-9]{1,9}", word):
            raise InputError(f"{option} takes numbers separated by commas, not {word[:40]!r}")
    return [int(word) for word in words] or None
