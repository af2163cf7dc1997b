"""Who may use which subject, written out apart from the definition, and a way to ask a real server."""

import socket
from urllib.parse import urlsplit

SERVICE = {"service"}
ADMIN = SERVICE | {"admin"}
ORCHESTRATOR = ADMIN | {"orchestrator"}
EVERYONE = ORCHESTRATOR | {"agent"}

PUBLISH = {
    "ledger.events.acme": EVERYONE,
    "ledger.pack.acme": EVERYONE,
    "ledger.requests.acme": EVERYONE,
    "ledger.ticks.acme": ORCHESTRATOR,
    "ledger.admin.acme": ADMIN,
    "ledger.signals.acme.budget.resumed": SERVICE,
    "_INBOX.acme.reply": SERVICE,
    "$JS.API.STREAM.NAMES": EVERYONE,
    "$JS.API.STREAM.INFO.LEDGER_SIGNALS": EVERYONE,
    "$JS.API.STREAM.INFO.LEDGER_EVENTS": EVERYONE,
    "$JS.ACK.LEDGER_SIGNALS.name.1.1.1.1.0": EVERYONE,
    "$JS.ACK.LEDGER_EVENTS.name.1.1.1.1.0": SERVICE,
    "$JS.ACK._.account.LEDGER_EVENTS.name.1.1.1.1.0": SERVICE,
}
for action in ("CREATE", "DURABLE.CREATE", "INFO", "MSG.NEXT", "DELETE"):
    PUBLISH[f"$JS.API.CONSUMER.{action}.LEDGER_SIGNALS.name"] = EVERYONE
    PUBLISH[f"$JS.API.CONSUMER.{action}.LEDGER_EVENTS.name"] = SERVICE
for stream in ("LEDGER_EVENTS", "LEDGER_SIGNALS"):
    PUBLISH[f"$JS.API.DIRECT.GET.{stream}"] = SERVICE
    for action in ("CREATE", "UPDATE", "DELETE", "PURGE", "MSG.GET", "MSG.DELETE", "SNAPSHOT", "RESTORE"):
        PUBLISH[f"$JS.API.STREAM.{action}.{stream}"] = SERVICE

SUBSCRIBE = {
    "ledger.signals.acme.>": EVERYONE,
    "ledger.signals.>": EVERYONE,
    "_INBOX.acme.mine.*": EVERYONE,
    "_INBOX_service.>": SERVICE,
    "ledger.events.acme": SERVICE,
    "ledger.pack.acme": SERVICE,
    "ledger.requests.acme": SERVICE,
    "ledger.ticks.acme": SERVICE,
    "ledger.admin.acme": SERVICE,
    "ledger.>": SERVICE,
    ">": SERVICE,
}


def answers(url, commands):
    """The server's errors for each command. The wire shows a denial at once, where a client times out."""
    address = urlsplit(url)
    login = f'{{"verbose":false,"user":"{address.username or ""}","pass":"{address.password or ""}"}}'
    with socket.create_connection((address.hostname, address.port), 30) as link, link.makefile("rb") as lines:
        opening = f"CONNECT {login}\r\n"
        for command in commands:
            link.sendall(f"{opening}{command}PING\r\n".encode())
            opening = errors = ""
            while (line := lines.readline().decode()) not in ("PONG\r\n", ""):
                errors += line if line.startswith("-ERR") else ""
                if "Authorization Violation" in line:
                    break
            yield errors


def allowed(url, publish=(), subscribe=()):
    commands = [f"PUB {subject} 0\r\n\r\n" for subject in publish]
    commands += [f"SUB {subject} 1\r\nUNSUB 1\r\n" for subject in subscribe]
    errors = list(answers(url, commands))
    assert all("Permissions Violation" in error for error in errors if error), errors
    return {subject for subject, error in zip([*publish, *subscribe], errors, strict=True) if not error}


def check_role(url, role):
    assert allowed(url, publish=PUBLISH) == {subject for subject, who in PUBLISH.items() if role in who}
    assert allowed(url, subscribe=SUBSCRIBE) == {subject for subject, who in SUBSCRIBE.items() if role in who}
