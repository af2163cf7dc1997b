"""The routes, one topic a module. Each lists its own in `ROUTES`."""
