"""What runs and takes input: the writer, the API, the command line and the servers. Internal."""
