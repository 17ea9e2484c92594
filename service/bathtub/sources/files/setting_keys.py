"""The reader's messages name flags. A source in the settings has keys in their place."""

import re

from bathtub.model.settings.file_source import FileSource
from bathtub.sources.files.reading import FLAGS

_KEYS = {
    **{key.replace("_", "-"): key for key in FileSource.model_fields},
    **{flag: f"columns.{role}" for role, flag in FLAGS.items()},
    "swapped-dates": "swapped_dates = true",
    "no-swapped-dates": "swapped_dates = false",
}


def with_keys(message: str) -> str:
    """Adds the keys and replaces nothing, since a message may quote the user's own text."""
    flags = dict.fromkeys(re.findall(r"(?<!\S)--([a-z-]+)", message))
    pairs = [f"--{flag} is {_KEYS[flag]}" for flag in flags if flag in _KEYS]
    return f"{message} (In the source's settings, {', '.join(pairs)}.)" if pairs else message
