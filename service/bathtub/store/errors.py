"""The errors of the store that callers tell apart."""

from bathtub.model.errors import BathtubError


class Busy(BathtubError):
    """Someone else is writing. The same work may succeed later."""

    def __init__(self, message: str, *, bad_input: bool = False) -> None:
        super().__init__(message, bad_input=bad_input)


class UnknownAsset(BathtubError):
    """The results have no asset of that id."""
