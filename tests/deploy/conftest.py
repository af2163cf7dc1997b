import subprocess

import pytest

from tests.deploy.files import DEPLOY


@pytest.fixture(scope="session")
def passwords():
    printed = subprocess.run(["sh", DEPLOY / "make-passwords"], capture_output=True, text=True, check=True)
    return dict(line.split("=") for line in printed.stdout.splitlines())
