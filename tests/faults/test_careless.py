"""While no call uses more than it held, the provider's bill never passes a cap."""

from concurrent.futures import ProcessPoolExecutor

import pytest

from ledger.rules import holds, settling
from projections import engine
from tests.faults import careless
from tests.faults.length import IS_LONG
from tests.support.released import run_on_release, source_of_release

SCHEDULES = 100_000 if IS_LONG else 200


@pytest.mark.timeout(3600)
def test_the_bill_never_passes_a_cap():
    shares = [range(first, min(SCHEDULES, first + 1000)) for first in range(0, SCHEDULES, 1000)]
    if len(shares) == 1:
        calls = careless.play(shares[0])
    else:
        with ProcessPoolExecutor() as pool:
            calls = sum(pool.map(careless.play, shares))
    print(f"\n{SCHEDULES:,} schedules of careless agents made {calls:,} calls, and none passed a cap")
    assert calls > 3 * SCHEDULES


def test_it_passes_one_on_release_1_0_0(tmp_path):
    assert careless.play(range(30), old=True) > 0
    played = run_on_release(source_of_release(tmp_path), careless.__file__, "0", "30", "old")
    assert "CapPassed: seed" in played.stderr


@pytest.mark.parametrize(
    ("module", "name", "bug"),
    [
        (settling, "time_of", lambda book, hold_id, hold, at_us, now_us: at_us),
        (settling, "_keeps_provider", lambda *_: False),
        (holds, "repeat_refusal", lambda *_: None),
        (holds, "moves_open_holds", lambda *_: False),
        (engine, "book_estimate", lambda book, hold_id, *_: engine.fold(book, _released(hold_id))),
    ],
    ids=["backdating", "another provider", "ended ids", "new limits", "crashes"],
)
def test_it_finds_a_planted_bug(monkeypatch, module, name, bug):
    monkeypatch.setattr(module, name, bug)
    with pytest.raises(careless.CapPassed):
        careless.play(range(3000))


def _released(hold_id):
    return holds.HoldReleased(hold_id=hold_id)
