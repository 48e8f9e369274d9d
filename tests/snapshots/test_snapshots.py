import pytest
from snapshots.renew import REPORTS, rendered, stored


@pytest.mark.parametrize("name", REPORTS)
def test_the_pages_are_those_of_the_snapshot(name):
    now, before = rendered(name), stored(name)
    assert sorted(now) == sorted(before), "If this is meant, run 'make snapshots' and read the diff."
    for path, markdown in now.items():
        assert markdown == before[path], f"{path} changed. If this is meant, run 'make snapshots' and read the diff."
