"""The figures of `asset_advice`, and each asset's action sharpened by them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from pandas.api.extensions import ExtensionArray

from bathtub.assessment.after_preventive import after_preventive
from bathtub.assessment.overhaul_advice import overhaul_advice
from bathtub.assessment.renewal_advice import renewal_advice
from bathtub.model.histories import Histories
from bathtub.model.settings.advice import AdviceSettings
from bathtub.model.text import rounded
from bathtub.model.views.declaration import Kind
from bathtub.model.views.outlook import ASSET_ADVICE
from bathtub.model.words import AssetStatus, Basis, FitStatus, Phase
from bathtub.stats.segments import Flags

_DTYPES = {Kind.WORD: "str", Kind.INTEGER: "Int64", Kind.FLAG: "boolean"}
_UNKNOWN: dict[Kind, Any] = {Kind.WORD: None, Kind.TIME: np.datetime64("NaT", "us")}
_FIGURES = [column for column in ASSET_ADVICE.columns if column.name not in ASSET_ADVICE.key]
_CLEAR_WEAR = 1.2  # the least β of a mode that is worth a plan of its own


@dataclass(frozen=True)
class Advice:
    table: pd.DataFrame
    action: ExtensionArray
    has_wearing_mode: Flags
    fails_after_preventive: Flags


def advise(
    histories: Histories, verdicts: pd.DataFrame, modes: pd.DataFrame, settings: AdviceSettings
) -> Advice:
    """`modes` is indexed by the position of each mode's asset."""
    active = verdicts["status"].to_numpy() == AssetStatus.ACTIVE
    wears = active & (verdicts["phase"].to_numpy() == Phase.WEAR_OUT)
    basis, has_plan = verdicts["basis"].to_numpy(), verdicts["preventive_orders"].to_numpy() > 0
    action = verdicts["action"].to_numpy(dtype=object, copy=True)
    harmed, has_wearing_mode = np.zeros((2, len(verdicts)), dtype=bool)

    parts = []
    for chosen, advice_for in (
        (
            wears & (basis == Basis.SHAPE) & (verdicts["fit_status"].to_numpy() == FitStatus.ACCEPTED),
            renewal_advice,
        ),
        (wears & (basis == Basis.TREND), overhaul_advice),
    ):
        if chosen.any():
            parts.append(part := advice_for(histories, verdicts, np.flatnonzero(chosen), settings))
            action[part.index] = part["action"]

    if (wearing := modes["phase"].to_numpy() == Phase.WEAR_OUT).any():
        wearing &= ~(modes["beta"].to_numpy() < _CLEAR_WEAR) & (modes["share"].to_numpy() < 1)
        found = modes.loc[wearing & active[modes.index], ["failure_mode", "basis"]]
        for asset, mode, mode_basis in found[~found.index.duplicated()].itertuples():
            has_wearing_mode[asset] = True
            action[asset] = _with_wearing_mode(action[asset], mode, mode_basis, wears[asset], has_plan[asset])

    if has_plan.any():
        parts.append(tested := after_preventive(histories, verdicts))
        harmed[tested.index] = tested["fails_after_preventive"].to_numpy() & active[tested.index]
        for asset, _, hours, failures, expected, _ in tested[harmed[tested.index]].itertuples():
            action[asset] += (
                f" Review how the preventive work is done: {failures:.0f} failures came within "
                f"{hours / 24:.0f} days of it, where chance would put {rounded(expected, 2)}."
            )
    return Advice(_table(verdicts, parts), pd.array(action, dtype="str"), has_wearing_mode, harmed)


def _table(verdicts: pd.DataFrame, parts: list[pd.DataFrame]) -> pd.DataFrame:
    """One row for each asset that any of the parts has."""
    assets = np.unique(np.concatenate([np.empty(0, dtype=np.int64), *(part.index for part in parts)]))
    columns: dict[str, Any] = {"asset_id": verdicts["asset_id"].array.take(assets)}
    for column in _FIGURES:
        values = np.full(len(assets), _UNKNOWN.get(column.kind, np.nan))
        for part in parts:
            if column.name in part:
                values[np.searchsorted(assets, part.index)] = part[column.name].to_numpy()
        columns[column.name] = pd.array(values, _DTYPES[column.kind]) if column.kind in _DTYPES else values
    return pd.DataFrame(columns, copy=False)


def _with_wearing_mode(action: str, mode: str, basis: str, wears: bool, has_plan: bool) -> str:
    if wears:
        return f"{action} Start with the failure mode “{mode}”."
    remedy = "find what is degrading there" if basis == Basis.TREND else "renew that part at a fixed interval"
    rest = (
        "Keep the current plan for the rest." if has_plan else "Nothing shows that the rest would gain by it."
    )
    return f"The failure mode “{mode}” is wearing out, which the total hides: {remedy}. {rest}"
