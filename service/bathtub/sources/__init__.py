"""Reads a CMMS or an export, and yields assets and work orders in one common shape."""
