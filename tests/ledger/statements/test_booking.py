"""One provider's day, with statements booked on it. Amounts are whole nano-dollars."""

from collections import Counter
from datetime import date
from random import Random

import pytest

from ledger.clock import HOUR_US
from ledger.messages.month_end import BookStatement
from ledger.messages.statements import Measure, Metered, Stated
from ledger.records import BilledDay
from ledger.statements.booking import plan_booking, with_adjustment
from tests.faults.length import IS_LONG


class Books:
    """In a statement, `_` stands for the line without a model."""

    def __init__(self, **metered):
        self.billed, self.metered = BilledDay(), Counter(metered)

    def book(self, kind, source="default", complete=False, hours=(0, 24), agent="a", fee=0, off=0, **amounts):
        stated = tuple(
            Stated(
                kind=kind,
                source=source,
                is_complete=complete,
                model=None if model == "_" else model,
                measure=Measure(nanos, nanos * 10 * (kind == "usage")),
                starts_us=hours[0] * HOUR_US,
                ends_us=hours[1] * HOUR_US,
                rounding_nanos=off,
                fee_nanos=fee * (model == "_"),
            )
            for model, nanos in amounts.items()
        )
        metered = tuple(Metered(model=m, measure=Measure(n, n * 10)) for m, n in self.metered.items())
        day = {"provider": "p", "day": date(1970, 1, 1), "agent_id": agent, "reason": "r"}
        plan = plan_booking(self.billed, BookStatement(stated=stated, metered=metered, **day))
        booked = self.billed.booked
        for change in plan.changes:
            booked = with_adjustment(booked, change.adjustment)
        self.billed, self.appended = (
            BilledDay(plan.stated, booked),
            plan.changes or plan.stated != self.billed.stated,
        )
        return sum(change.adjustment.measure.nanos for change in plan.changes)

    def by(self, name):
        sums = Counter(self.metered if name == "model" else {})
        for row in self.billed.booked:
            sums[getattr(row, name) or "_"] += row.measure.nanos
        return {key: nanos for key, nanos in sums.items() if nanos}

    @property
    def total(self):
        return sum(self.by("model").values())

    @property
    def tokens(self):
        return 10 * self.metered.total() + sum(row.measure.tokens for row in self.billed.booked)


def test_only_the_difference_is_booked_and_a_later_export_restates_it():
    books = Books(x=30)
    assert [books.book("cost", x=amount) for amount in (50, 50, 80, 60, 10)] == [20, 0, 30, -20, -30]
    assert books.total == 30


def test_only_a_complete_statement_lowers_metered_spend_and_it_leaves_other_models_alone():
    books = Books(x=30, y=7)
    assert [books.book("cost", x=10, complete=each) for each in (False, True, False, True)] == [0, -20, 0, 0]
    assert books.by("model") == {"x": 10, "y": 7}


@pytest.mark.parametrize("cost", [{"x": 40}, {"x": 70}, {"_": 40}, {"_": 70}])
@pytest.mark.parametrize("order", [1, -1])
def test_usage_and_cost_are_the_same_money_and_the_cost_wins(cost, order):
    books, steps = Books(x=10), [("usage", {"x": 50}), ("cost", cost)][::order]
    for kind, amounts in steps * 2:
        books.book(kind, **amounts)
    assert (books.total, books.tokens, bool(books.appended)) == (sum(cost.values()), 500, False)


def test_a_statement_by_model_replaces_a_total_without_models_and_the_reverse():
    books = Books(x=10)
    books.book("cost", _=50)
    books.book("cost", x=20, y=25)
    assert books.by("model") == {"x": 20, "y": 25}
    books.book("cost", _=60)
    assert books.total == 60


def test_a_line_without_a_model_covers_only_what_no_other_line_does():
    books = Books(x=10, y=5)
    books.book("cost", x=10, _=8)
    assert books.by("model") == {"x": 10, "y": 5, "_": 3}


@pytest.mark.parametrize("first", [{"x": 6}, {"_": 6}])
@pytest.mark.parametrize("second", [{"x": 7}, {"_": 7}])
@pytest.mark.parametrize("metered", [0, 10, 20])
def test_accounts_add_up_without_counting_metered_calls_twice(first, second, metered):
    books = Books(x=metered)
    for source, amounts in [("a", first), ("b", second)] * 2:
        books.book("cost", source, **amounts)
        assert source == "a" or books.total == max(13, metered)
    assert not books.appended


def test_one_account_never_lowers_what_another_booked():
    books = Books()
    books.book("cost", "a", x=60)
    books.book("cost", "b", x=10)
    assert (books.book("cost", "b", x=0), books.by("source")) == (-10, {"a": 60})


def test_a_complete_statement_includes_the_accounts():
    books = Books(x=5)
    books.book("cost", "a", x=6)
    books.book("cost", "b", x=7)
    assert books.book("cost", "all", True, x=12) == -1
    assert (books.book("cost", "b", x=7), books.total) == (0, 12)


def test_the_halves_of_a_day_add_up_and_the_whole_day_restates_both():
    books = Books()
    steps = [((0, 12), 10), ((12, 24), 20), ((0, 12), 10), ((0, 24), 25)]
    assert [books.book("usage", hours=hours, x=amount) for hours, amount in steps] == [10, 20, 0, -5]
    assert [row.at_us // HOUR_US for row in books.billed.booked] == [6, 18]


def test_what_is_taken_back_comes_off_the_agent_that_it_was_booked_to():
    books = Books()
    books.book("cost", agent="first", x=50)
    books.book("cost", agent="second", x=20)
    assert books.by("agent_id") == {"first": 20}


@pytest.mark.parametrize(("metered", "billed", "booked"), [(100, 104, 0), (100, 106, 6), (0, 3, 3)])
def test_rounding_excuses_only_a_difference_between_two_amounts_above_zero(metered, billed, booked):
    assert Books(x=metered).book("cost", off=5, x=billed) == booked


def test_a_credit_is_booked_once_and_can_be_restated():
    books = Books(x=10)
    assert [books.book("cost", x=10, _=credit) for credit in (-5, -5, -3)] == [-5, 0, 2]


def test_a_fee_that_the_ledger_priced_inside_its_calls_is_not_booked_again():
    assert Books(x=110).book("cost", fee=100, x=10, _=100) == 0
    assert Books(x=10).book("cost", fee=100, x=10, _=100) == 100


@pytest.mark.parametrize("beside", [{"_": -5}, {"_": 2, "fee": 2}])
@pytest.mark.parametrize("order", [1, -1])
def test_a_credit_or_a_fee_in_a_file_of_its_own_restates_no_model(beside, order):
    books = Books()
    for amounts in [{"x": 50}, beside][::order] * 2:
        books.book("cost", **amounts)
    assert books.by("model") == {"x": 50, "_": beside["_"]}


def test_a_fee_is_given_back_when_its_calls_come_late():
    books = Books()
    books.book("cost", fee=100, x=10, _=100)
    books.metered["x"] = 110
    assert (books.book("cost", fee=100, x=10, _=100), books.total) == (-110, 110)


@pytest.mark.parametrize("order", [1, -1])
def test_a_fee_in_both_the_usage_and_the_cost_counts_once(order):
    books, steps = Books(), [("usage", {"x": 110}), ("cost", {"fee": 100, "x": 10, "_": 100})][::order]
    assert [books.book(kind, **amounts) for kind, amounts in steps * 2] == [110, 0, 0, 0]


def test_an_earlier_cost_statements_adjustment_is_not_taken_for_a_fee():
    books = Books()
    books.book("cost", x=70)
    books.book("cost", fee=80, x=15, _=80)
    assert books.by("model") == {"x": 15, "_": 80}


def test_each_accounts_fee_is_found_inside_the_calls():
    books = Books(x=40)
    assert [books.book("cost", source, fee=10, x=10, _=10) for source in "abab"] == [0] * 4


def test_totals_that_cover_different_models_do_not_undo_each_other():
    books = Books()
    steps = [("cost", "c", {"x": 3, "y": 50, "_": 39}), ("usage", "a", {"x": 31, "y": 81, "z": 16})]
    for kind, source, amounts in [*steps, ("cost", "b", {"y": 22, "_": 57})] * 2:
        books.book(kind, source, **amounts)
    assert (books.by("source"), bool(books.appended)) == ({"c": 92, "a": 128, "b": 79}, False)


def test_a_total_is_not_met_by_metered_calls_of_a_model_that_its_account_lists():
    books = Books(y=50)
    books.book("cost", "a", x=10, _=1)
    books.book("cost", "b", y=10, _=100)
    assert books.total == 160


def test_the_credits_of_accounts_with_different_models_add_up():
    books = Books()
    for _ in range(2):
        books.book("cost", "a", x=10, _=-5)
        books.book("cost", "b", y=10, _=-3)
        assert books.by("source") == {"a": 5, "b": 7}


@pytest.mark.parametrize("seed", range(500 if IS_LONG else 25))
def test_any_statement_is_booked_once_and_a_complete_one_is_met(seed):
    """Several accounts, totals without models, credits, fees and complete statements, at any amounts."""
    random, books = Random(seed), Books()
    for _ in range(12):
        books.metered[random.choice("xyz")] += random.choice([0, 0, random.randrange(40)])
        kind, complete = random.choice(["usage", "cost", "cost"]), random.random() < 0.3
        models = random.sample("xyz_" if kind == "cost" else "xyz", random.randint(1, 3))
        statement = (kind, random.choice("abc"), complete)
        amounts = {model: random.randrange(-20 * (model == "_"), 100) for model in models}
        fee = random.choice([0, max(0, amounts.get("_", 0))]) * (seed % 2)
        books.book(*statement, fee=fee, **amounts)
        if complete and kind == "cost":
            listed = {model: books.by("model").get(model, 0) for model in amounts if model != "_"}
            in_calls = sum(line.fee_nanos for line in books.billed.stated)
            assert all(0 <= nanos - amounts[model] <= in_calls for model, nanos in listed.items())
            assert "_" not in amounts or books.total == sum(amounts.values())
        books.book(*statement, fee=fee, **amounts)
        assert not books.appended


@pytest.mark.parametrize("seed", range(100))
def test_true_statements_of_several_accounts_in_any_form_and_order_add_up_to_their_spend(seed):
    """Each account has spend on some models, of which part is metered, and perhaps a charge without one."""
    random = Random(seed)
    spent = {
        source: {model: random.randrange(1, 100) for model in random.sample("xyz_", random.randint(1, 4))}
        for source in "abc"
    }
    books, statements = Books(), []
    for source, amounts in spent.items():
        by_model = {model: nanos for model, nanos in amounts.items() if model != "_"}
        books.metered.update({model: random.randint(0, nanos) for model, nanos in by_model.items()})
        forms = [amounts, {"_": sum(amounts.values())}]
        statements += [("cost", source, random.choice(forms)) for _ in range(2)]
        statements += [("usage", source, by_model)] * bool(by_model)
    random.shuffle(statements)
    for kind, source, amounts in statements:
        books.book(kind, source, **amounts)
        books.book(kind, source, **amounts)
        assert not books.appended
    assert books.total == sum(sum(amounts.values()) for amounts in spent.values())
