"""No test touches the user's own folder. With RAGRID_NO_SKIPS set, a skipped test is a failure."""

import os

import pytest


@pytest.fixture(scope="session", autouse=True)
def _temporary_home(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("RAGRID_HOME", str(tmp_path_factory.mktemp("home")))
        yield


def _refuse_skip(report):
    if report.skipped and os.environ.get("RAGRID_NO_SKIPS"):
        report.outcome = "failed"
        report.longrepr = f"Skipped, and RAGRID_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    return _refuse_skip((yield))


@pytest.hookimpl(wrapper=True)
def pytest_make_collect_report():
    return _refuse_skip((yield))
