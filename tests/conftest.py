import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from gttm2dm.cli import main

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.fixture
def run():
    """Run `gttm2dm` in this process. An unexpected exception fails the test as itself."""

    def invoke(*arguments):
        return CliRunner().invoke(main, list(map(str, arguments)), catch_exceptions=False)

    return invoke
