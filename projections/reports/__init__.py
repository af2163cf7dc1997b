"""Reports: questions about a tenant's spend, answered from the roll-ups in one snapshot."""
