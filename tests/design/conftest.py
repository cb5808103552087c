import os
from pathlib import Path

import pytest


@pytest.fixture(scope="session")
def bundled_folder(request):
    """`make mutants` starts these tests many times, and builds their data folder once."""
    built = os.environ.get("CLTBASE_BUILT_FOLDER")
    return Path(built) if built else request.getfixturevalue("bundled_folder")
