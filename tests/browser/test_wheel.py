import os
import subprocess
import sys
import sysconfig

from tests.browser.driver import serving
from tests.support import ROOT


def test_an_installed_wheel_opens_the_dashboard_from_any_folder(visitor, tmp_path):
    site = tmp_path / "site"
    install = ["install", "--quiet", "--no-deps", "--no-build-isolation", "--target", site, ROOT]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    # With -S the libraries are found, but not the checkout's editable install.
    paths = os.pathsep.join([str(site), sysconfig.get_path("purelib")])
    command = [sys.executable, "-S", site / "bin" / "ragrid"]
    with serving(command, tmp_path, os.environ | {"PYTHONPATH": paths}) as (url, _):
        user = visitor(url).open("design")
        assert user.highlighted() == ["1· PKA", "2· PIP2", "3· PKC"]
        button = user.page.get_by_role("button", name="Enter results from the lab").first
        assert button.evaluate("(b) => getComputedStyle(b).backgroundColor") == "rgb(0, 105, 77)"
