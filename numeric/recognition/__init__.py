"""Saying what the matrices of a file are, with the points in any order and no parameter given."""

from numeric.recognition.kinds import KINDS, kind_named, recognise
from numeric.recognition.recognised import Recognised

__all__ = ["KINDS", "Recognised", "kind_named", "recognise"]
