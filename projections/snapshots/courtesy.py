"""Snapshots can wait, and holds cannot. A low priority is not enough: Postgres does part of the work."""

import asyncio
import time

import psutil

from projections.replay import PAGE_ENTRIES, SHORT_PAGE_ENTRIES

# The machine is busy if other processes leave less of a core than this.
_SPARE_CORES = 0.6
_LOOK_SECONDS = 0.5
_REST_FOR_EACH_SECOND = 9
_LONGEST_REST_SECONDS = 1.0


class Courtesy:
    def __init__(self) -> None:
        self._looked_at = self._resumed_at = time.monotonic()
        self._spare_seconds, self._is_busy = _spare_seconds(), False

    async def next_page(self) -> int:
        """How many entries to fold next. On a busy machine they are few, and it first rests."""
        now = time.monotonic()
        if (seconds := now - self._looked_at) >= _LOOK_SECONDS:
            before, self._spare_seconds, self._looked_at = self._spare_seconds, _spare_seconds(), now
            self._is_busy = self._spare_seconds - before < _SPARE_CORES * seconds
        if self._is_busy:
            await asyncio.sleep(min(_LONGEST_REST_SECONDS, _REST_FOR_EACH_SECOND * (now - self._resumed_at)))
        self._resumed_at = time.monotonic()
        return SHORT_PAGE_ENTRIES if self._is_busy else PAGE_ENTRIES


def _spare_seconds() -> float:
    """The time on all cores so far that was idle, or this process's own."""
    return psutil.cpu_times().idle + time.process_time()
