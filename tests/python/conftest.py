"""Warehouses that are built once for the whole run. Tests read them, or work on a copy."""

import os
from unittest import mock

import pytest
from filelock import FileLock

import quick
from bycatch.database import OPTIONS
from small import small
from support import ROOT, bycatch, copy_workspace, reference


@pytest.fixture(scope="session", autouse=True)
def _options_for_few_rows():
    """More threads would take a fifth more time, and large blocks a tenth. Commands have both."""
    with mock.patch.dict(OPTIONS, threads=1, default_block_size=2**14):
        yield


@pytest.fixture(scope="session")
def build_once(tmp_path_factory):
    """`build_once(name, make)` gives a folder that `make(folder)` has filled, in any worker."""
    base = tmp_path_factory.getbasetemp()
    shared = base.parent if "PYTEST_XDIST_WORKER" in os.environ else base

    def build(name, make):
        folder, done = shared / f"shared-{name}", shared / f"shared-{name}.done"
        with FileLock(shared / f"shared-{name}.lock"):
            if not done.exists():
                make(folder)
                done.touch()
        return folder

    return build


@pytest.fixture(scope="session")
def demo(build_once):
    """The SEDAR 77 example, as `bycatch demo` leaves it. What that printed is in demo.txt."""

    def make(folder):
        output = bycatch("demo", folder).stdout
        (folder / "demo.txt").write_text(output, encoding="utf-8")

    return build_once("demo", make)


@pytest.fixture(scope="session")
def simulated(build_once):
    """The simulated example, refreshed."""
    example = ROOT / "examples" / "simulated"
    return build_once("simulated", lambda to: quick.refresh(copy_workspace(example, to)))


@pytest.fixture(scope="session")
def llsim(build_once):
    """The simulated longline fleet of the BycatchEstimator package, refreshed."""
    source = reference("llsim")
    return build_once("llsim", lambda folder: quick.refresh(copy_workspace(source, folder)))


@pytest.fixture(scope="session")
def small_warehouse(build_once):
    """The workspace of small.py, refreshed once."""
    return build_once("small", lambda folder: quick.refresh(small(folder)))
