"""Numbers and arrays on their way to C and back. None is rounded, and errors name the argument."""

import ctypes
import math
from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from numbers import Integral
from typing import Any, Literal, TypeAlias

import _lowdim as lib
import numpy as np
from numpy.typing import ArrayLike, NDArray

Exact: TypeAlias = int | Fraction
Number: TypeAlias = Exact | float | Decimal | str | np.integer[Any] | np.floating[Any]
Numbers: TypeAlias = Number | ArrayLike | Iterable[Any]
Side: TypeAlias = Literal["lower", "upper"]

INFINITY = {"lower": -math.inf, "upper": math.inf}
NO_BOUND = {"lower": lib.LOWDIM_NO_LOWER, "upper": lib.LOWDIM_NO_UPPER}
# Smaller integers pass as int64, clear of the two values that stand for no bound.
WORD_LIMIT = 2**63 - 1
# Python may refuse to convert longer integers from text, but never a Decimal.
SAFE_DIGITS = 600
POINTERS = {
    np.dtype(item): ctypes.POINTER(item)
    for item in (ctypes.c_int, ctypes.c_int64, ctypes.c_size_t, ctypes.c_double)
}


def exact(name: str, value: Any) -> Fraction:
    """The exact value of a finite number, or of text such as "0.1" or "1/3"."""
    try:
        if isinstance(value, (Integral, np.bool_)):
            return Fraction(int(value))
        return Fraction(value) if isinstance(value, str) else Fraction(*value.as_integer_ratio())
    except (ArithmeticError, AttributeError, ValueError):
        raise ValueError(f"{name} is {value}, but must be a finite number") from None


def to_text(value: Exact) -> str:
    """An integer or a fraction, as the C interface reads it."""
    numerator, denominator = Decimal(value.numerator), Decimal(value.denominator)
    return f"{numerator:f}" if denominator == 1 else f"{numerator:f}/{denominator:f}"


def from_text(text: bytes) -> Exact:
    """An integer or a fraction, as the C interface writes it."""
    if b"/" in text:
        return Fraction(*map(from_text, text.split(b"/")))
    return int(text) if len(text) < SAFE_DIGITS else int(Decimal(text.decode()))


def pointer(array: NDArray[Any] | None) -> Any:
    """A typed pointer to a contiguous array, or NULL."""
    return None if array is None else array.ctypes.data_as(POINTERS[array.dtype])


def texts(values: Iterable[Exact | None]) -> Any:
    """A C array of numbers as text, with NULL for None."""
    entries = [None if value is None else to_text(value).encode() for value in values]
    return (ctypes.c_char_p * len(entries))(*entries)


def as_array(name: str, values: Any) -> NDArray[Any]:
    """`values` as a dense array in which no integer has been rounded to a float."""
    if type(values) is np.ndarray:
        return values
    if np.ma.is_masked(values):
        raise ValueError(f"{name} has masked entries")
    try:
        array = np.asarray(values.toarray() if hasattr(values, "toarray") else values)
    except ValueError:
        raise ValueError(f"{name} has rows of different lengths") from None
    if array.dtype.kind in "US" or (
        array.dtype.kind == "f"
        and isinstance(values, (list, tuple))
        and np.any(np.isfinite(array) & (abs(array) >= np.float64(2**53)))
    ):
        return np.array(values, dtype=object)
    return array


def vector(name: str, values: Any, length: int, each: str = "column") -> NDArray[Any]:
    """`length` entries, from as many or from a single one."""
    array = as_array(name, values)
    if array.ndim == 0:
        return np.full(length, array)
    if array.shape != (length,):
        raise ValueError(
            f"{name} has the shape {array.shape}, but needs one entry for each {each}: {length}"
        )
    return array


def place(name: str, index: Iterable[int]) -> str:
    """An entry's name, such as `W[1][7]`."""
    return name + "".join(f"[{position}]" for position in index)


def refuse(name: str, array: NDArray[Any], is_wrong: NDArray[np.bool_], wanted: str) -> None:
    """Raises for the first entry that is wrong, if there is one."""
    if is_wrong.any():
        index = tuple(np.argwhere(is_wrong)[0])
        raise ValueError(f"{place(name, index)} is {array[index]}, but must be {wanted}")


def fits_words(array: NDArray[Any]) -> bool:
    """Whether the entries are machine numbers whose size is below `WORD_LIMIT`."""
    if array.dtype.kind not in "biuf":
        return False
    return array.size == 0 or -WORD_LIMIT < array.min().item() and array.max().item() < WORD_LIMIT


def packed(values: list[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """An int64 array where all values are integers that fit, and otherwise one of objects."""
    fits = all(type(value) is int and abs(value) < WORD_LIMIT for value in values)
    return np.array(values, dtype=np.int64 if fits else object).reshape(shape)


def integers(name: str, array: NDArray[Any]) -> NDArray[Any]:
    """The entries as contiguous int64, or as Python integers where one does not fit."""
    if array.dtype.kind == "f":
        refuse(name, array, ~np.isfinite(array) | (array != np.floor(array)), "an integer")
    if fits_words(array):
        return np.ascontiguousarray(array, dtype=np.int64)
    values = []
    for index, entry in np.ndenumerate(array):
        if (value := exact(place(name, index), entry)).denominator != 1:
            raise ValueError(f"{place(name, index)} is {entry}, but must be an integer")
        values.append(value.numerator)
    return packed(values, array.shape)


def bounds(name: str, array: NDArray[Any], side: Side) -> NDArray[Any]:
    """Bounds on integers, rounded inward. As int64 they use `NO_BOUND`, and as objects None."""
    is_missing = array == INFINITY[side]
    if array.dtype == object:
        is_missing |= np.equal(array, np.array(None))
    if is_missing.all():
        return np.full(array.shape, NO_BOUND[side], dtype=np.int64)
    given = np.where(is_missing, 0, array) if is_missing.any() else array
    if given.dtype.kind == "f":
        given = np.ceil(given) if side == "lower" else np.floor(given)
    elif given.dtype == object:
        inward = math.ceil if side == "lower" else math.floor
        given = packed(
            [inward(exact(f"{name}[{j}]", end)) for j, end in enumerate(given)], given.shape
        )
    given = integers(name, given)
    return np.where(is_missing, np.array(None if given.dtype == object else NO_BOUND[side]), given)


def words(name: str, array: NDArray[Any]) -> NDArray[np.int64]:
    """The result of `integers` or `bounds`, where the C interface has no form for larger ones."""
    if array.dtype == object:
        raise ValueError(f"{name} has an entry that does not fit in 64 bits")
    return array
