"""The views of runs and the history of verdicts."""

from bathtub.model.views.declaration import View

VIEWS: tuple[View, ...] = ()
