"""Taking and printing measurements."""

from collections import defaultdict
from statistics import median


async def alternate(rounds, **measures):
    """Run each measure in turn, once to warm up and then `rounds` times. It may give a dict of figures."""
    figures = defaultdict(list)
    for number in range(rounds + 1):
        for name, measure in measures.items():
            result = await measure()
            for part, value in result.items() if isinstance(result, dict) else [(None, result)]:
                figures[name if part is None else (name, part)] += [value] if number else []
    return figures


def percentile(samples, percent):
    return sorted(samples)[min(len(samples) - 1, len(samples) * percent // 100)]


def latencies(seconds):
    return {f"p{percent}": 1000 * percentile(seconds, percent) for percent in (50, 99)}


def show(name, values, unit):
    values = values if isinstance(values, list) else [values]
    spread = f"[{_written(min(values))} - {_written(max(values))}]" if len(values) > 1 else ""
    print(f"  {name:<62}{_written(median(values)):>10} {unit:<6}{spread}", flush=True)


def compare(name, ours, baseline, *, at_least=None, at_most=None):
    """The ratio is taken within each round, so that a slow spell of the machine hits both sides."""
    ratios = [one / other for one, other in zip(ours, baseline, strict=True)]
    if at_least is not None:
        name += f" (goal >= {at_least}: {'met' if median(ratios) >= at_least else 'MISSED'})"
    if at_most is not None:
        name += f" (goal <= {at_most}: {'met' if median(ratios) <= at_most else 'MISSED'})"
    show(f"  {name}", ratios, "x")


def _written(value):
    return f"{value:,.0f}" if value >= 100 else f"{value:.3g}"
