"""The views of block diagrams and availability."""

from bathtub.model.views.declaration import View

VIEWS: tuple[View, ...] = ()
