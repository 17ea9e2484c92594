"""Distributions, estimators, bounds and tests: arrays in, dataclasses out."""
