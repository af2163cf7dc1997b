from types import SimpleNamespace

import pytest

from projections.snapshots import courtesy


async def test_it_rests_and_takes_short_pages_only_while_others_fill_the_cores(monkeypatch):
    machine, rests = SimpleNamespace(now=0.0, spare=0.0), []

    async def rest(seconds):
        rests.append(seconds)

    monkeypatch.setattr(courtesy, "time", SimpleNamespace(monotonic=lambda: machine.now))
    monkeypatch.setattr(courtesy, "asyncio", SimpleNamespace(sleep=rest))
    monkeypatch.setattr(courtesy, "_spare_seconds", lambda: machine.spare)
    pace, pages = courtesy.Courtesy(), []
    for seconds, spare_cores in ((1, 1.7), (1, 0.3), (0.02, 0.3), (1, 0.9)):
        machine.now += seconds
        machine.spare += seconds * spare_cores
        pages.append(await pace.next_page())
    assert pages == [5000, 500, 500, 5000]
    assert rests == pytest.approx([1, 0.18])
