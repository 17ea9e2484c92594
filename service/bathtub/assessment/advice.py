"""The figures of `asset_advice`, and each asset's action sharpened by them."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from bathtub.assessment.after_preventive import after_preventive
from bathtub.assessment.overhaul_advice import overhaul_advice
from bathtub.assessment.renewal_advice import renewal_advice
from bathtub.model.histories import Histories
from bathtub.model.settings.advice import AdviceSettings
from bathtub.model.text import rounded
from bathtub.model.views.declaration import Kind
from bathtub.model.views.outlook import ASSET_ADVICE
from bathtub.model.words import AssetStatus, Basis, Phase
from bathtub.stats.segments import Flags, Ints

_DTYPES = {
    Kind.WORD: "str",
    Kind.INTEGER: "Int64",
    Kind.NUMBER: "float64",
    Kind.FLAG: "boolean",
    Kind.TIME: "datetime64[us]",
}
_FIGURES = {
    column.name: _DTYPES[column.kind]
    for column in ASSET_ADVICE.columns
    if column.name not in ASSET_ADVICE.key
}
_CLEAR_WEAR = 1.2  # the least β of a mode that is worth a plan of its own


@dataclass(frozen=True)
class Advice:
    table: pd.DataFrame
    action: "pd.Series[str]"
    has_wearing_mode: Flags
    fails_after_preventive: Flags


def advise(
    histories: Histories, verdicts: pd.DataFrame, modes: pd.DataFrame, settings: AdviceSettings
) -> Advice:
    """`modes` is indexed by the position of each mode's asset."""
    active = (verdicts["status"] == AssetStatus.ACTIVE).to_numpy()
    wears = active & (verdicts["phase"] == Phase.WEAR_OUT).to_numpy()
    has_plan = verdicts["preventive_orders"].to_numpy() > 0
    action = verdicts["action"].to_numpy(dtype=object, copy=True)
    advised = np.zeros(len(verdicts), dtype=bool)
    harmed, has_wearing_mode = advised.copy(), advised.copy()

    parts = []
    if wears.any():
        parts += [
            renewal_advice(histories, verdicts, settings),
            overhaul_advice(histories, verdicts, settings),
        ]
        for part in parts:
            action[part.index] = part.pop("action")

    if len(modes):
        wearing = modes[
            (modes["phase"] == Phase.WEAR_OUT) & ~(modes["beta"] < _CLEAR_WEAR) & (modes["share"] < 1)
        ]
        wearing = wearing[active[wearing.index] & ~wearing.index.duplicated()]
        has_wearing_mode[wearing.index] = True
        for asset, mode, basis in zip(wearing.index, wearing["failure_mode"], wearing["basis"], strict=True):
            action[asset] = _with_wearing_mode(action[asset], mode, basis, wears[asset], has_plan[asset])

    if has_plan.any():
        parts.append(tested := after_preventive(histories, verdicts))
        flagged = tested[tested["fails_after_preventive"] & active[tested.index]]
        harmed[flagged.index] = True
        for asset, _, hours, failures, expected, _ in flagged.itertuples():
            action[asset] += (
                f" Review how the preventive work is done: {failures:.0f} failures came within "
                f"{hours / 24:.0f} days of it, where chance would put {rounded(expected, 2)}."
            )

    for part in parts:
        advised[part.index] = True
    assets = np.flatnonzero(advised)
    columns = {name: _gathered(parts, name, dtype, assets) for name, dtype in _FIGURES.items()}
    table = pd.DataFrame({"asset_id": verdicts["asset_id"].array.take(assets), **columns})
    return Advice(table, pd.Series(action, dtype="str"), has_wearing_mode, harmed)


def _gathered(parts: list[pd.DataFrame], name: str, dtype: str, assets: Ints) -> "pd.Series[Any]":
    """One column of the parts that have it, which are about different assets."""
    pieces = [part[name].astype(dtype) for part in parts if name in part and len(part)]  # type: ignore[call-overload]
    whole = pd.concat(pieces) if pieces else pd.Series([], dtype=dtype)
    return whole.reindex(assets).reset_index(drop=True)


def _with_wearing_mode(action: str, mode: str, basis: str, wears: bool, has_plan: bool) -> str:
    if wears:
        return f"{action} Start with the failure mode “{mode}”."
    remedy = "find what is degrading there" if basis == Basis.TREND else "renew that part at a fixed interval"
    rest = (
        "Keep the current plan for the rest." if has_plan else "Nothing shows that the rest would gain by it."
    )
    return f"The failure mode “{mode}” is wearing out, which the total hides: {remedy}. {rest}"
