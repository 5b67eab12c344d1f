from pathlib import Path

import numpy as np
import pytest

PUBLIC_DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


@pytest.fixture
def random():
    return np.random.default_rng(20)


@pytest.fixture
def public_data():
    """The folder of public measurements, whose licences keep them out of the repository."""
    if not PUBLIC_DATA.is_dir():
        pytest.skip("the public measurements are absent")
    return PUBLIC_DATA
