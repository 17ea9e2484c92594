"""The run, the refresh and the schedule: the only place that wires the rooms together."""
