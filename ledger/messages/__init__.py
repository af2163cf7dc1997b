"""What crosses the wire: events, requests, answers and signals, and how they are read."""
