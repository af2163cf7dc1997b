import csv
import io
import json
import socket
import threading
from decimal import Decimal

import httpx
import pytest

from consumers.cli.finance.reporting import export
from consumers.cli.remote import Remote
from ledger.errors import OperatorError
from projections.exports.export import Incomplete, prepare_export
from projections.reports.selection import Selection
from projections.reports.snapshot import snapshot_of
from tests.projections.fleet import AGENTS, declare, sums
from tests.support.stack import all_summed
from tests.support.wire import call

ADDED = ("tokens_input", "tokens_output", "credits", "cost_dollars")
FOCUS_MANDATORY = """BilledCost BillingAccountId BillingAccountName BillingCurrency BillingPeriodEnd
BillingPeriodStart ChargeCategory ChargeClass ChargeDescription ChargePeriodEnd ChargePeriodStart
ContractedCost EffectiveCost InvoiceIssuerName ListCost PricingQuantity PricingUnit ProviderName
PublisherName ServiceCategory ServiceName"""


async def download(http, format, **query):
    response = await http.get("/v1/reports/export", params=dict(http.params) | {"format": format} | query)
    assert response.status_code == 200, response.text
    if format == "jsonl":
        return response, [json.loads(line) for line in response.text.split("\n")[:-1]]
    return response, list(csv.DictReader(io.StringIO(response.text, newline="")))


@pytest.mark.parametrize("query", [{}, {"wave": "w2", "from": "2024-03-30T07:08:09Z"}])
async def test_every_format_adds_up_to_the_ledger(reports, fleet, query):
    def keep(spent):
        return not query or (spent.subject["wave"] == "w2" and spent.at.isoformat() > "2024-03-30T07:08:09")

    events, *added, _ = fleet.expected(keep=keep)[()]
    for format in ("csv", "jsonl"):
        response, rows = await download(reports, format, **query)
        assert sums(rows, ADDED) == tuple(added)
        assert sum(row["type"] != "correction" for row in rows) == events
    assert Decimal(response.headers["X-Export-Cost-Dollars"]) == added[3]
    _, rows = await download(reports, "focus", **query)
    assert sums(rows, ["BilledCost", "EffectiveCost", "PricingQuantity"]) == (*[added[3]] * 2, sum(added[:3]))


async def test_focus_rows_fill_the_mandatory_columns(reports):
    _, rows = await download(reports, "focus")
    for row in rows:
        assert all(row[name] for name in FOCUS_MANDATORY.split() if name != "ChargeClass")
        assert row["BillingPeriodStart"] <= row["ChargePeriodStart"] <= row["x_EventTime"]
        assert row["x_EventTime"] < row["ChargePeriodEnd"] <= row["BillingPeriodEnd"]
    assert sum(row["ChargeClass"] == "Correction" for row in rows) == 30


@pytest.mark.parametrize("format", ["csv", "focus"])
async def test_no_cell_is_a_formula_and_negative_amounts_stay_numbers(reports, format):
    _, rows = await download(reports, format)
    cells = {cell for row in rows for cell in row.values()}
    signed = [cell for cell in cells if cell.startswith(tuple("=+-@"))]
    assert signed and all(Decimal(cell) < 0 for cell in signed)
    assert {"'=1+1", "'-s3", *AGENTS[2:]} <= cells


async def test_an_export_is_fixed_at_its_start_and_fails_rather_than_miss_its_total(wire, pool):
    await declare(wire, "c1", "s1")
    await wire.record([call(capsule_id="late"), call(capsule_id="c1")])
    async with snapshot_of(pool, wire.tenant) as snapshot:
        everything = await prepare_export(snapshot, Selection(), "jsonl")
        storyless = await prepare_export(snapshot, Selection(filters={"story": (None,)}), "jsonl")
    await wire.record(call())
    await declare(wire, "late", "s1")
    assert b"".join([chunk async for chunk in everything.chunks(pool)]).count(b"\n") == 2
    with pytest.raises(Incomplete):
        _ = [chunk async for chunk in storyless.chunks(pool)]


async def test_a_failure_breaks_the_download_off(http, wire, sql):
    await wire.record(call())
    await all_summed(sql, wire.tenant)
    damage = "UPDATE rollups SET cost_nanos = cost_nanos + $2 WHERE tenant = $1"
    await sql.execute(damage, wire.tenant, 1)
    try:
        with pytest.raises(httpx.RemoteProtocolError):
            await download(http, "csv")
    finally:
        await sql.execute(damage, wire.tenant, -1)


def test_a_download_that_is_cut_off_leaves_the_old_file_alone(tmp_path, monkeypatch):
    def answer_half():
        with server.accept()[0] as client:
            client.recv(65536)
            client.sendall(b"HTTP/1.1 200 OK\r\nTransfer-Encoding: chunked\r\n\r\n5\r\nseq\r\n\r\n")

    monkeypatch.setenv("BUDGET_LEDGER_TOKEN", "unused")
    (output := tmp_path / "spend.csv").write_text("last month's")
    with socket.create_server(("127.0.0.1", 0)) as server:
        threading.Thread(target=answer_half, daemon=True).start()
        with pytest.raises(OperatorError, match="cut off"):
            export(output=output, remote=Remote(url=f"http://127.0.0.1:{server.getsockname()[1]}"))
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("spend.csv", "last month's")]


async def test_the_marks_of_doubt_and_estimate_add_up_to_the_reports(http, wire):
    usage = {"input_tokens": 100_000, "output_tokens": 10_000, "quantum_tokens": 5}
    doubted = {"type": "token_consumed", "agent_id": "a", "model": "claude-sonnet-4-6", "usage": usage}
    await wire.record([doubted | {"id": "d1"}, doubted | {"id": "d2"}, call(cost_dollars=2, estimated=True)])
    await wire.do("correct", event_id="d2", cost_dollars=7, reason="the bill")
    total = (await http.get("/v1/reports/spend")).json()["total"]
    assert (total["estimated_dollars"], total["doubtful_dollars"]) == ("2.00", "0.45")
    for format, *marks, doubts in (
        ("csv", "estimated_dollars", "doubtful_dollars", "doubts"),
        ("focus", "x_EstimatedCost", "x_DoubtfulCost", "x_Doubts"),
    ):
        _, rows = await download(http, format)
        assert sums(rows, marks) == (2, Decimal("0.45"))
        assert [row[doubts] for row in rows] == ["quantum_tokens", "quantum_tokens", "", ""]
