"""`make bench`: the finished product beside its baselines, in one run. See docs/performance.md."""
