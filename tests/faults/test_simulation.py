from collections import Counter

import pytest

from consumers.writer.backlog import Backlog
from ledger.book import Book
from ledger.store import committing
from tests.faults.length import IS_LONG
from tests.faults.simulation import Simulation, Violation
from tests.support.stack import finish

STEPS = 150


@pytest.fixture(scope="module")
def dsn(postgres_server):
    return finish(postgres_server.new_database()).service_dsn


@pytest.mark.timeout(1800)
async def test_crashes_and_duplicates_lose_and_double_nothing(dsn, monkeypatch):
    faults = Counter()
    for seed in range(300 if IS_LONG else 8):
        simulation = Simulation(dsn, seed, monkeypatch)
        await simulation.run(STEPS)
        faults += simulation.faults
    assert faults.keys() == {None, "before", "after", "late"}


def store_the_offset_of_what_was_only_fetched(monkeypatch):
    monkeypatch.setattr(Backlog, "offset_after", lambda backlog, parts: backlog.position)
    return "exactly once"


def store_entries_without_their_ids(monkeypatch):
    monkeypatch.setattr(committing, "key_of", lambda entry: None)
    return "recorded exactly once"


def keep_the_totals_of_a_batch_that_is_undone(monkeypatch):
    undo = Book.undo

    def forgetful_undo(book, found=None):
        book._balances_before = []
        undo(book, found)

    monkeypatch.setattr(Book, "undo", forgetful_undo)
    return "if it fits|fires its signal|verify"


@pytest.mark.parametrize(
    "plant",
    [
        store_the_offset_of_what_was_only_fetched,
        store_entries_without_their_ids,
        keep_the_totals_of_a_batch_that_is_undone,
    ],
)
async def test_a_planted_bug_is_caught(dsn, monkeypatch, plant):
    with pytest.raises(Violation, match=plant(monkeypatch)):
        for seed in range(40):
            await Simulation(dsn, seed, monkeypatch).run(STEPS)
