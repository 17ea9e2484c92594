"""One file for each CMMS."""

from bathtub.sources.databases.presets.eam import EAM
from bathtub.sources.databases.presets.erpnext import ERPNEXT
from bathtub.sources.databases.presets.manwinwin import MANWINWIN
from bathtub.sources.databases.presets.maximo import MAXIMO
from bathtub.sources.databases.presets.odoo import ODOO
from bathtub.sources.databases.presets.sap_pm import SAP_PM

PRESETS = {preset.kind: preset for preset in (MANWINWIN, MAXIMO, SAP_PM, EAM, ODOO, ERPNEXT)}
