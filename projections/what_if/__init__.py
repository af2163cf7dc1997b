"""What a configuration would have done to the past. It writes nothing: the fold runs on temporary tables."""
