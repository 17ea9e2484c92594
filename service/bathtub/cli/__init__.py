"""The command line: parse, call one job or query, print."""
