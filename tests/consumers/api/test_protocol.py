"""Requests as they are on the wire."""

import asyncio
import json
from contextlib import closing

import pytest

from tests.support.wire import call


async def test_an_offer_of_http_2_is_ignored_and_the_body_is_left_alone(stack, http, tenant):
    body = json.dumps(call(labels={"note": "upgrade: h2c"})).encode()
    head = (
        f"POST /v1/events?tenant={tenant} HTTP/1.1\r\nHost: ledger\r\nAuthorization: Bearer {stack.token}\r\n"
        f"Connection: Upgrade, HTTP2-Settings\r\nContent-Length: {len(body)}\r\nUpgrade: h2c\r\n\r\n"
    )
    reader, writer = await asyncio.open_connection(http.base_url.host, http.base_url.port)
    with closing(writer):
        for _ in range(2):
            writer.write(head.encode() + body)
            assert b'"recorded":1' in await reader.readuntil(b"}")
    report = (await http.get("/v1/reports/spend", params={"tenant": tenant, "by": "label:note"})).json()
    assert [(row["label:note"], row["events"]) for row in report["rows"]] == [("upgrade: h2c", 2)]


@pytest.mark.parametrize(
    ("role", "body", "status"),
    [("agent", call(), 200), ("agent", call(tokens_input=-1), 422), ("finance", call(), 403)],
)
async def test_events_are_answered_alike_with_and_without_a_query(http, tenant, role, body, status):
    token = (await http.post("/v1/keys", json={"role": role, "tenant": tenant})).json()["token"]
    http.params, http.headers["Authorization"] = {}, f"Bearer {token}"
    plain, routed = [await http.post(f"/v1/events{query}", json=body) for query in ("", "?forbidden=refuse")]
    for answer in (plain, routed):
        del answer.headers["date"]
    assert (plain.status_code, plain.headers["x-content-type-options"]) == (status, "nosniff")
    assert (plain.content, dict(plain.headers)) == (routed.content, dict(routed.headers))
