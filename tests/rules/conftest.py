import pytest

pytest.register_assert_rewrite("tests.rules.driver", "tests.rules.rows")


@pytest.fixture
def ledger():
    """A tenant in memory. Afterwards its entries must fold to the state that it reached."""
    from tests.rules.driver import Driver

    driver = Driver()
    yield driver
    driver.check_replay()
