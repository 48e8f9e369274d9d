import itertools

import pytest
from hypothesis import HealthCheck, settings
from support import REPOSITORY, iir, pages, shared, write

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=40, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture
def report(tmp_path):
    """Makes a new report folder from a dict of files."""
    numbers = itertools.count()

    def make(files, settings=""):
        return write(tmp_path / f"report-{next(numbers)}", {"data/report.toml": f"format = 1\n{settings}", **files})

    return make


@pytest.fixture
def example(tmp_path):
    assert iir(tmp_path, "init", "demo", "--example").code == 0
    return tmp_path / "demo"


@pytest.fixture(scope="session")
def example_pages():
    """The example's pages by submission, rendered when first asked for."""

    class Rendered(dict):
        def __missing__(self, year):
            return self.setdefault(year, pages(REPOSITORY, year))

    return Rendered()


@pytest.fixture(scope="session")
def built_example(tmp_path_factory):
    root = tmp_path_factory.mktemp("built") / "demo"
    iir(root.parent, "init", "demo", "--example")
    done = iir(root, "build", "--strict")
    assert done.code == 0, done.err
    return root


@pytest.fixture(scope="session")
def swiss(tmp_path_factory):
    workbook, root = shared("inventories/CH_2023.xlsx"), tmp_path_factory.mktemp("swiss") / "ch"
    iir(root.parent, "init", "ch", "--country", "CH")
    done = iir(root, "import", workbook, "--submission", 2023)
    assert done.code == 0, done.err
    return root
