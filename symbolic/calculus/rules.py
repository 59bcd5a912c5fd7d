"""The rules that are taken on trust. The manual states each, and each is tested on random concrete matrices."""

from enum import StrEnum


class Rule(StrEnum):
    ONES = "ones"
    KRONECKER = "Kronecker"
    BLOCKS = "blocks"
    SUMS = "sums"
    PHI = "phi"
    HADAMARD_ROWS = "Hadamard rows"
    HADAMARD_COLUMNS = "Hadamard columns"
    LATIN = "Latin"
    UFS = "UFS"
    # Derivations call on these by name.
    INDEPENDENCE = "independence"
    ENTRIES = "entries"
    INTEGERS = "integers"
