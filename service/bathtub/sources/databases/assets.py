"""The assets of a database: each once, and found under the spellings that its orders use."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
from numpy.typing import NDArray

from bathtub.model.orders import asset_frame
from bathtub.sources.databases.fetching import Fetched, texts
from bathtub.sources.databases.preset import Preset


def assets_of(fetched: Fetched, preset: Preset) -> pd.DataFrame:
    """In order of id. Rows that share an id fill each other's gaps, in whatever order they arrive."""
    columns: dict[str, Any] = {}
    for role, column in fetched.items():
        if role == "status":
            columns["out_of_service"] = column.to_numpy()
        elif pa.types.is_timestamp(column.type):
            columns[role] = column.to_numpy()
        elif role in preset.tidy:
            columns[role] = texts(column).map(preset.tidy[role], na_action="ignore")
        else:
            columns[role] = texts(column)
    assets = asset_frame(**columns)
    if assets["asset_id"].hasnans or not assets["asset_id"].is_unique:
        ranked = assets.sort_values(list(assets.columns))
        assets = ranked.groupby("asset_id", as_index=False).first()
    return _by_id(assets)


def places_of(spellings: "pd.Index[str]", ids: "pd.Series[str]") -> NDArray[np.intp]:
    """Where each stands among the ids: as written, or else in another case. -1 when it is not there."""
    places = pd.Index(ids).get_indexer(spellings)
    unmatched = np.flatnonzero((places < 0) & spellings.notna())
    if len(unmatched):
        by_lower_case = {known.lower(): place for place, known in reversed(list(enumerate(ids.tolist())))}
        places[unmatched] = [by_lower_case.get(spelling.lower(), -1) for spelling in spellings[unmatched]]
    return places


def with_parents_as_listed(assets: pd.DataFrame, drop_unlisted: bool) -> pd.DataFrame:
    """Each parent under the spelling of its own row."""
    parents = assets["parent_id"]
    if not parents.notna().any():
        return assets
    places = places_of(pd.Index(parents), assets["asset_id"])
    listed = pd.Series(assets["asset_id"].array.take(places, allow_fill=True))
    return assets.assign(parent_id=listed if drop_unlisted else listed.fillna(parents))


def with_unlisted(assets: pd.DataFrame, ids: "Sequence[str] | pd.Index[str]") -> pd.DataFrame:
    if not len(ids):
        return assets
    return _by_id(pd.concat([assets, asset_frame(asset_id=ids)], ignore_index=True))


def _by_id(assets: pd.DataFrame) -> pd.DataFrame:
    if assets["asset_id"].is_monotonic_increasing:
        return assets
    return assets.sort_values("asset_id", ignore_index=True)
