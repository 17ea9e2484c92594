"""Reads the database of a CMMS, and never writes to it."""
