from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

import pytest

from ragrid_core import caches


def recording(most, size=None):
    calls = []

    @caches.remembered(most, size)
    def letters(count):
        calls.append(count)
        return "x" * count

    return letters, calls


def test_the_least_recently_used_goes_first():
    letters, calls = recording(2)
    assert [len(letters(count)) for count in (1, 2, 1, 3, 1, 2)] == [1, 2, 1, 3, 1, 2]
    assert calls == [1, 2, 3, 2]


def test_sizes_bound_a_shelf_and_a_value_too_large_for_it_displaces_nothing():
    letters, calls = recording(10, len)
    for count in (4, 6, 11, 11, 4, 6, 3, 6, 4):
        assert len(letters(count)) == count
    assert calls == [4, 6, 11, 11, 3, 4]


def test_clearing_forgets():
    letters, calls = recording(2)
    letters(1)
    caches.clear()
    letters(1)
    assert calls == [1, 1]


def test_a_failure_is_not_remembered():
    shelf = caches.Shelf(1)
    with pytest.raises(ZeroDivisionError):
        shelf.get("key", lambda: 1 / 0)
    assert shelf.get("key", lambda: 5) == 5


def test_threads_compute_side_by_side_and_end_up_with_one_value():
    shelf, all_inside = caches.Shelf(1), Barrier(4, timeout=60)
    with ThreadPoolExecutor(4) as pool:
        found = pool.map(lambda _: shelf.get("key", lambda: [all_inside.wait()]), range(4))
    assert len({value[0] for value in found}) == 1
