import pytest

from inspector_gui.store.fleet_file import FleetFile
from tests.store.fleets import sample_edit


@pytest.fixture
def path(tmp_path):
    """A closed file holding the sample fleet, under a name that a careless URI would mangle."""
    path = tmp_path / "hangar" / "nørth #1 100%25.fleet"
    path.parent.mkdir()
    FleetFile.create(path, sample_edit()).close()
    return path


@pytest.fixture
def file(path):
    with FleetFile.open(path) as file:
        yield file
