"""The keys of bycatch.yml: a module for each section, and the reader."""

from bycatch.settings.files import DateOrder, DecimalMark, FileSettings
from bycatch.settings.fisheries import FisherySettings
from bycatch.settings.indices import IndexSettings
from bycatch.settings.root import Settings
from bycatch.settings.section import Share, Year

__all__ = [
    "DateOrder",
    "DecimalMark",
    "FileSettings",
    "FisherySettings",
    "IndexSettings",
    "Settings",
    "Share",
    "Year",
]
