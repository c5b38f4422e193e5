import pytest

import quick
from sizes.measured import BY_HAND
from support import write_files


@pytest.fixture(scope="session")
def by_hand(build_once):
    return build_once("measured", lambda folder: quick.refresh(write_files(folder, BY_HAND)))
