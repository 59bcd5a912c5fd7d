"""The built-in transcription of the paper's formulas."""

from functools import cache
from importlib.resources import files

from symbolic.latex.source import expand
from symbolic.latex.structure import Part, parts_of


@cache
def transcription() -> list[Part]:
    return parts_of(expand(files("proofs").joinpath("transcription.tex").read_text(encoding="utf-8")))
