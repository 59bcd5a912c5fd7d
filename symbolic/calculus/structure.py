"""Multiplying Kronecker products factor by factor, and block matrices block by block."""

from symbolic.calculus.indices import Index, Variable
from symbolic.calculus.letters import (
    Block,
    J,
    Kronecker,
    Named,
    Ones,
    Slot,
    Summed,
    if_same,
    is_ones,
    sum_over,
    word_of_slots,
)
from symbolic.calculus.matrix import I, Letter, Matrix, O, Word
from symbolic.errors import Undecided
from symbolic.scalars import Scalar


def _slots(letter: Letter) -> list[Slot] | None:
    if isinstance(letter, Kronecker):
        return list(letter.slots)
    return [(letter.rows, (letter,))] if isinstance(letter, Ones) and letter.rows == letter.columns else None


def _cut(slots: list[Slot], size: Scalar) -> list[Slot] | None:
    """The same product with a first factor of this order. Only I and J can be cut."""
    (whole, word), *rest = slots
    if whole == size:
        return slots
    left = whole / size
    if not left.denominator.is_one() or (word and not is_ones(word)):
        return None
    return [(part, (Ones(part, part),) if word else ()) for part in (size, left)] + rest


def mixed_product(first: Letter, second: Letter) -> Word | None:
    """(A ⊗ B)(C ⊗ D) = AC ⊗ BD, if the two can be cut into factors of the same orders."""
    left, right = _slots(first), _slots(second)
    if not left or not right:
        return None
    joined = []
    while left and right:
        if cut := _cut(left, right[0][0]):
            left = cut
        elif cut := _cut(right, left[0][0]):
            right = cut
        else:
            return None
        (size, a), (_, b) = left.pop(0), right.pop(0)
        joined.append((size, a + b))
    return word_of_slots(joined)


def expand_block(block: Block) -> Matrix:
    total = O(block.size)
    for word, coefficient in block.whole.terms.items():
        total += coefficient * _of_word(word, block.row, block.column, block.size)
    return total


def _of_word(word: Word, row: Index, column: Index, size: Scalar) -> Matrix:
    if not word:
        return if_same(row, column, I(size), O(size))
    first, rest = word[0], word[1:]
    if not rest:
        return _of_letter(first, row, column, size)
    inner = first.shape[1] / size
    if not inner.denominator.is_one():
        raise Undecided(f"a matrix of size {first.shape[1]} has no blocks of order {size}")
    if inner == 1:
        return _of_letter(first, row, 1, size) @ _of_word(rest, 1, column, size)
    return sum_over(Variable("t", inner), lambda t: _of_letter(first, row, t, size) @ _of_word(rest, t, column, size))


def _of_letter(letter: Letter, row: Index, column: Index, size: Scalar) -> Matrix:
    match letter:
        case Ones():
            return J(size)
        case Named(family, indices, is_transposed) if family.blocks and family.block_size == size:
            return family.blocks(*indices, column, row).T if is_transposed else family.blocks(*indices, row, column)
        case Summed(variable, body):
            return sum_over(variable, lambda t: expand_block(Block(body.replaced({variable: t}), row, column, size)))
        case Kronecker(slots) if (cut := _cut(list(slots), letter.shape[0] / size)) and (
            not cut[0][1] or is_ones(cut[0][1])
        ):
            inside = Matrix.of_word(word_of_slots(cut[1:]), size, size)
            return inside if cut[0][1] else if_same(row, column, inside, O(size))
    raise Undecided(f"the blocks of order {size} of {letter.to_latex()} are not known")
