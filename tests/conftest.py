import pytest
from click.testing import CliRunner

from gttm2dm.cli import main


@pytest.fixture
def run():
    """Run `gttm2dm` in this process. An unexpected exception fails the test as itself."""

    def invoke(*arguments):
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)

    return invoke
