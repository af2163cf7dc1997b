"""A guard for a thread, which cannot be cancelled as a task can."""

import ctypes
import threading
from collections.abc import Callable, Coroutine, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from typing import Any, Self

from ledger.client.errors import Halted
from ledger.client.guards import Watch
from ledger.messages.answers import Refusal

_entered: ContextVar[tuple["SyncGuard", ...]] = ContextVar("entered", default=())


class SyncGuard:
    """Made by `SyncLedger.guard`.

    `Halted` is raised in the thread at its next line of Python, much as KeyboardInterrupt would be. A call
    that blocks outside Python, such as `time.sleep` or a socket read, returns first: `sleep` does not.
    """

    def __init__(
        self, watch: Watch, run: Callable[[Coroutine[Any, Any, None]], None], interrupt: bool
    ) -> None:
        self._watch, self._run, self._interrupts = watch, run, interrupt
        self._halt: Refusal | None = None
        self._has_halted = threading.Event()
        self._lock = threading.Lock()
        # The thread that is inside the block.
        self._thread: int | None = None

    def __enter__(self) -> Self:
        self._run(self._watch.start(self._on_halt))
        with self._lock:
            self.check()
            self._thread = threading.get_ident()
            _entered.set((*_entered.get(), self))
        return self

    def __exit__(self, kind: type[BaseException] | None, *details: object) -> None:
        with self._lock:
            self._thread = None
        _entered.set(tuple(guard for guard in _entered.get() if guard is not self))
        self._watch.stop_from_thread()
        if kind is None:
            self.check()

    def check(self) -> None:
        """Raise `Halted` if a breaker has fired."""
        if self._halt is not None:
            raise Halted(self._halt)

    def sleep(self, seconds: float) -> None:
        """Like `time.sleep`, but a breaker ends it at once."""
        with self.deferred():
            self._has_halted.wait(seconds)

    @contextmanager
    def deferred(self) -> Iterator[None]:
        """Let a block finish, such as a call and its settlement. `Halted` is raised before or after it."""
        with self._lock:
            self.check()
            thread, self._thread = self._thread, None
        try:
            yield
        finally:
            with self._lock:
                self.check()
                self._thread = thread

    def _on_halt(self, halt: Refusal) -> None:
        # The interpreter takes only a class, which it calls without arguments.
        class Interruption(Halted):
            def __init__(self) -> None:
                super().__init__(halt)

            def __reduce__(self) -> tuple[Any, ...]:
                return Halted, (halt,)

        with self._lock:
            self._halt = halt
            self._has_halted.set()
            if self._interrupts and self._thread is not None:
                thread, error = ctypes.c_ulong(self._thread), ctypes.py_object(Interruption)
                ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, error)


@contextmanager
def deferring_guards() -> Iterator[None]:
    """Defer every guard that this thread is inside."""
    with ExitStack() as deferrals:
        for guard in _entered.get():
            # An interruption that lands in a guard's own `__exit__` leaves it listed.
            if guard._thread == threading.get_ident() and guard._halt is None:
                deferrals.enter_context(guard.deferred())
        yield
