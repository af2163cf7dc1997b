import pytest

from tests.ledger.rules.driver import SONNET, event

FAULTS = {
    "usage that contradicts itself": {
        "model": SONNET,
        "usage": {"prompt_tokens": 5, "prompt_tokens_details": {"cached_tokens": 9}},
    },
    "a field of the wrong type": {"cost_dollars": 1, "labels": {"team": 7}},
    "usage of zeros": {"model": SONNET, "usage": {"prompt_tokens": 0, "completion_tokens": 0}},
    "no agent": {"cost_dollars": 1, "agent_id": None},
    "a reused id": {"cost_dollars": 1, "id": "used"},
}


def standing(ledger):
    return [ledger.dollars("agent", "coder", which) for which in ("spent", "held")]


@pytest.fixture
def held(ledger):
    ledger.spend(0, id="used")
    ledger.hold("0.90", id="h")
    return ledger


@pytest.mark.parametrize("fault", FAULTS)
def test_a_rejected_settlement_books_its_holds_estimate_until_it_is_mended(held, fault):
    rejected = event(hold_id="h") | FAULTS[fault]
    assert [type(outcome) for outcome in held.record(rejected, rejected)] == [str, str]
    held.wait(3600)
    assert standing(held) == ["0.90", "0.00"]
    held.spend("0.25", hold_id="h")
    assert standing(held) == ["0.25", "0.00"]


@pytest.mark.parametrize("fields", [{"agent_id": "other"}, {"hold_id": "unknown"}, {"hold_id": 7}])
def test_a_reject_books_no_hold_but_its_own_agents(held, fields):
    [cause] = held.record(event(-1, hold_id="h") | fields)
    assert isinstance(cause, str)
    assert standing(held) == ["0.00", "0.90"]


@pytest.mark.parametrize("on_expiry", ["release", "book"])
@pytest.mark.parametrize("seconds", [0, 3600])
def test_neither_an_expiry_nor_a_release_frees_a_call_whose_settlement_is_rejected(
    ledger, on_expiry, seconds
):
    ledger.hold("0.90", id="h", on_expiry=on_expiry)
    ledger.wait(seconds)
    ledger.record(event(-1, hold_id="h"))
    ledger.do("release", hold_id="h")
    assert standing(ledger) == ["0.90", "0.00"]
    ledger.spend("0.25", hold_id="h")
    ledger.record(event(-1, hold_id="h"))
    assert standing(ledger) == ["0.25", "0.00"]
    ledger.check_replay()


@pytest.mark.parametrize("seconds", [0, 3600])
def test_a_settlement_that_is_sent_again_in_other_words_books_nothing_more(held, seconds):
    held.wait(seconds)
    held.spend("0.25", hold_id="h", id="call")
    [cause] = held.record(event("0.26", hold_id="h", id="call"))
    assert "already used" in cause
    assert standing(held) == ["0.25", "0.00"]


def test_a_settlement_that_is_mended_the_next_day_counts_on_the_day_that_was_held(ledger):
    ledger.limit(max_dollars=1)
    ledger.hold("0.90", id="h")
    ledger.record(event(-1, hold_id="h"))
    ledger.wait(86400)
    ledger.spend("0.90", hold_id="h")
    assert ledger.used("limit", scope_id="coder") == "0.00"


def test_a_count_under_a_wrong_name_is_not_booked_as_none(ledger):
    ledger.hold(id="h", model=SONNET, tokens_input=200_000, tokens_output=20_000)
    assert ledger.record(event(hold_id="h", tokens_input=200_000, output_tokens=20_000)) == [
        "tokens_output: is required: the hold has it, and 'output_tokens' is not a known field"
    ]
    assert standing(ledger) == ["0.90", "0.00"]
    ledger.hold(id="input only", model=SONNET, tokens_input=100_000)
    ledger.spend(hold_id="input only", tokens_input=100_000, total_tokens=100_000)


@pytest.mark.parametrize("tier", ["Priority", "priorty"])
def test_a_hold_at_a_mistyped_tier_is_refused_by_name(ledger, tier):
    refusal = ledger.hold(model="gpt-5.5", tokens_input=10, tokens_output=10, service_tier=tier)
    assert (refusal["field"], "priority" in refusal["detail"]) == ("service_tier", True)


@pytest.mark.parametrize(
    ("counts", "dollars", "is_estimated"),
    [
        ({"tokens_input": 100_000}, "0.60", True),
        ({"tokens_input": 100_000, "usage": None}, "0.60", True),
        ({"usage": {"input_tokens": 100_000}}, "0.60", True),
        ({"usage": {"input_tokens": 100_000, "output_tokens": None}}, "0.60", True),
        ({"usage": {"prompt_tokens": 100_000}}, "0.60", True),
        ({"usage": {"promptTokenCount": 100_000}}, "0.60", True),
        ({"usage": {"promptTokenCount": 100_000, "totalTokenCount": 100_000}}, "0.30", False),
        ({"usage": {"input_tokens": 100_000, "output_tokens": 0}}, "0.30", False),
        ({"tokens_output": 10_000}, "0.75", True),
        ({"tokens_input": 100_000, "tokens_output": 0}, "0.30", False),
        ({"tokens_input": 100_000, "cost_dollars": "0.10"}, "0.10", False),
    ],
)
def test_a_count_that_a_settlement_leaves_out_is_booked_as_it_was_held(ledger, counts, dollars, is_estimated):
    ledger.hold(id="h", model=SONNET, tokens_input=200_000, tokens_output=20_000)
    ledger.spend(hold_id="h", **counts)
    assert standing(ledger) == [dollars, "0.00"]
    assert any(row["estimated_nanos"] for row in ledger.rows.rollups.values()) == is_estimated
