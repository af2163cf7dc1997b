"""What follows from the entries: balances, signals, roll-ups and reports. Internal."""
