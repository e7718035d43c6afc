"""Numbers and names as they are written in messages."""

from __future__ import annotations

from collections.abc import Collection, Iterable
from decimal import Decimal
from difflib import get_close_matches
from itertools import islice


def counted(number: int, noun: str, plural: str = "") -> str:
    """
    >>> counted(1, "edge"), counted(1200, "vertex", "vertices")
    ('1 edge', '1,200 vertices')
    """
    return f"{number:,} {noun if number == 1 else plural or noun + 's'}"


def listed(items: Iterable[str], most: int = 10) -> str:
    """
    >>> listed("abc"), listed("abcd", most=2)
    ('a, b and c', 'a, b and 2 more')
    """
    rest = iter(items)
    shown = list(islice(rest, most))
    if hidden := sum(1 for _ in rest):
        shown.append(f"{hidden:,} more")
    return " and ".join([", ".join(shown[:-1]), shown[-1]]) if len(shown) > 1 else "".join(shown)


def digits(number: int) -> str:
    """Every digit: `str` refuses integers of more than 4,300."""
    return f"{Decimal(number):f}"


def big_number(number: int) -> str:
    """
    >>> big_number(27_648_000), big_number(2**5000)
    ('27,648,000', '1.41 × 10¹⁵⁰⁵')
    """
    if number < 10**12:
        return f"{number:,}"
    mantissa, exponent = f"{Decimal(number):.2e}".split("e+")
    return f"{mantissa} × 10{exponent.translate(str.maketrans('0123456789', '⁰¹²³⁴⁵⁶⁷⁸⁹'))}"


def amount(number: float) -> str:
    """A cost or budget, without needless decimals."""
    return f"{number:,.6f}".rstrip("0").rstrip(".")


def percent(share: float) -> str:
    """Never rounds to 0% or 100%, which would read as a certainty.

    >>> percent(0.6984), percent(0.99999), percent(1.0)
    ('69.8%', 'over 99.9%', '100%')
    """
    if share <= 0:
        return "0%"
    if share >= 1 - 1e-12:
        return "100%"
    if share < 0.0005:
        return "under 0.1%"
    return "over 99.9%" if share >= 0.9995 else f"{share:.1%}"


def did_you_mean(name: str, known: Collection[str]) -> str:
    """A sentence, with a leading space, that offers the nearest known name; or nothing."""
    by_folded = {candidate.casefold(): candidate for candidate in known}
    near = get_close_matches(name.casefold(), by_folded, n=1, cutoff=0.7)
    return f" Did you mean {by_folded[near[0]]}?" if near else ""


def near_matches(names: Iterable[str], known: Collection[str], most: int = 5) -> str:
    """As `did_you_mean`, for the first few of many names.

    >>> near_matches(["tp53", "zzz"], ["TP53"])
    ' Near matches: TP53 for tp53.'
    """
    by_folded = {candidate.casefold(): candidate for candidate in sorted(known)}
    near = ((n, get_close_matches(n.casefold(), by_folded, 1, 0.7)) for n in islice(names, most))
    pairs = [f"{by_folded[found[0]]} for {name}" for name, found in near if found]
    return f" Near matches: {listed(pairs)}." if pairs else ""
