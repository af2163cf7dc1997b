import os
import pty
import re
import signal
import subprocess
from contextlib import suppress
from datetime import datetime, timedelta
from decimal import Decimal
from threading import Thread

import httpx
import pytest

from consumers.demo.history import calendar_for, make_history
from ledger.clock import to_datetime, to_us
from tests.support.stack import COMMAND, environment, wait_for

STORY = [
    "budget.warning +capsule",
    "budget.circuit_breaker +capsule",
    "The guard cancels",
    "budget.freeze +wave",
    "wave_frozen",
    "budget.approval_required +quarter",
    "A lead approves",
    "budget.resumed +quarter",
    "work resumes",
    "Total ",
]


def test_off_a_terminal_it_tells_the_story_exits_and_leaves_nothing(tmp_path):
    # Whatever ledger the visitor has set up is not the demo's.
    variables = {
        "BUDGET_LEDGER_TENANT": "mine",
        "BUDGET_LEDGER_NATS_URL": "not a URL",
        "TMPDIR": str(tmp_path),
    }
    done = subprocess.run(
        [*COMMAND, "demo"],
        env=environment(**variables),
        cwd=tmp_path,
        capture_output=True,
        text=True,
        timeout=150,
    )
    assert (done.returncode, done.stderr) == (0, "")
    assert re.search(".*".join(STORY), done.stdout, re.DOTALL), done.stdout
    *agents, total = [
        Decimal(cost.replace(",", "")) for cost in re.findall(r"\d +\$([\d,.]+) +\d", done.stdout)
    ]
    assert abs(sum(agents) - total) <= Decimal("0.03")
    assert f"The quarter stands at ${total:,}." in done.stdout
    assert list(tmp_path.iterdir()) == []


def test_on_a_terminal_it_serves_an_approval_until_interrupted(tmp_path):
    ours, theirs = pty.openpty()
    variables = environment(TMPDIR=str(tmp_path), NO_COLOR="1")
    process = subprocess.Popen([*COMMAND, "demo"], env=variables, stdout=theirs, stderr=theirs)
    os.close(theirs)
    printed = bytearray()

    def read():
        with suppress(OSError):
            while more := os.read(ours, 4096):
                printed.extend(more)

    Thread(target=read, daemon=True).start()
    try:
        wait_for(lambda: b"Ctrl-C" in printed or process.poll() is not None, 120, "the end of the story")
        assert process.poll() is None, printed.decode()
        url, token = re.search(r"(http://\S+)/#token=(\S+)", printed.decode()).groups()
        headers = {"Authorization": f"Bearer {token}"}
        with httpx.Client(base_url=url, headers=headers, timeout=60, trust_env=False, verify=False) as http:
            (waiting,) = http.get("/v1/approvals").json()["approvals"]
            approval = {"scope": waiting["scope"], "scope_id": waiting["id"], "dollars": 9, "reason": "Go on"}
            assert http.post("/v1/approvals", json=approval).status_code == 201
        wait_for(lambda: b"at work again" in printed, what="the resumed work")
    finally:
        process.send_signal(signal.SIGINT)
        code = process.wait(60)
        os.close(ours)
    assert code == 0
    assert list(tmp_path.iterdir()) == []


def test_on_any_day_the_quarter_has_weeks_behind_it_and_ahead():
    first = datetime.fromisoformat("2027-01-01T00:00:00Z")
    for day in range(731):
        for now in (first + timedelta(day), first + timedelta(day, seconds=-1)):
            starts, ends = map(to_datetime, calendar_for(now).span("quarter", to_us(now)))
            assert min(now - starts, ends - now) >= timedelta(weeks=4), now


@pytest.mark.parametrize("moment", ["2027-01-01T00:00:05Z", "2028-02-29T12:00:00Z", "2027-09-30T23:59:59Z"])
def test_the_history_fills_the_quarter_so_far_and_is_the_same_each_time(moment):
    now = datetime.fromisoformat(moment)
    history = make_history(now)
    times = [datetime.fromisoformat(event["at"]) for event in history.events]
    assert times == sorted(times)
    assert now - timedelta(hours=2) < times[-1] < now
    assert history.calendar.span("quarter", to_us(times[0])) == history.calendar.span("quarter", to_us(now))
    assert len({at.date() for at in times}) >= 28
    assert history == make_history(now)
