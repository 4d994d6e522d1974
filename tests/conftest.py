import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def shared():
    """The folder of known answers and real data, which is not part of the project."""
    folder = os.environ.get("CSCI_TEST_DATA")
    if not folder or not Path(folder, "cases").is_dir():
        pytest.skip("set CSCI_TEST_DATA to the folder that holds cases/ and open-data/")
    return Path(folder).resolve()
