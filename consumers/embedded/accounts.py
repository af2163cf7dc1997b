"""Who runs PostgreSQL, which refuses to run as root. No user is added and no folder is loosened."""

import os
import pwd
import shutil
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from consumers.embedded.processes import Command
from ledger.errors import OperatorError

_NOBODY = 65534


@dataclass(frozen=True)
class Account:
    binaries: Path
    user: int | None = None
    group: int | None = None
    prefix: Sequence[str] = ()

    def command(self, program: str, arguments: Sequence[str | Path], directory: Path) -> Command:
        line = [*self.prefix, self.binaries / program, *arguments]
        return Command(line, directory, user=self.user, group=self.group)

    def take_over(self, data: Path) -> None:
        """Give the account the data, which another may own since a move or a restore."""
        if os.geteuid() != 0:
            return
        user, group = self.user or 0, self.group or 0
        if data.stat().st_uid == user:
            return
        # The top comes last, so that an interrupted walk is repeated.
        for path in [*data.rglob("*"), data]:
            os.chown(path, user, group, follow_symlinks=False)


def choose_account(binaries: Path, directory: Path) -> Account:
    if os.geteuid() != 0:
        return Account(binaries)
    nobody = Account(binaries, *_nobody())
    if _works(nobody, directory):
        return nobody
    # A user namespace only renames root, and keeps its access to its own files: the second choice.
    if unshare := shutil.which("unshare"):
        renamed = Account(
            binaries, prefix=[unshare, "--user", f"--map-user={_NOBODY}", f"--map-group={_NOBODY}"]
        )
        if _works(renamed, directory):
            return renamed
    raise OperatorError(
        f"PostgreSQL cannot run as root, and the user nobody cannot reach both {binaries} and {directory}. "
        "Run as an ordinary user, or move them out of private folders."
    )


def _nobody() -> tuple[int, int]:
    try:
        entry = pwd.getpwnam("nobody")
    except KeyError:
        return _NOBODY, _NOBODY
    return entry.pw_uid, entry.pw_gid


def _works(account: Account, directory: Path) -> bool:
    probe = [*account.prefix, "/bin/sh", "-c", 'cd "$1" && "$2" --version', "sh"]
    try:
        line = [*probe, str(directory), str(account.binaries / "postgres")]
        Command(line, Path("/"), user=account.user, group=account.group).run()
    except (OperatorError, OSError):
        return False
    return True
