"""What is true and how it is decided. The public surface is `ledger.client`; the rest is internal."""
