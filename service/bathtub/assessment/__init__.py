"""Intervals to verdict, forecast and advice."""
