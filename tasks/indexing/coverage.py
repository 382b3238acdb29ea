"""How much of its language a voice has recorded."""

from typing import Any

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import from_column
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable

RARE = 5


def measure_coverage(units: pa.Table, phones: PhoneTable) -> dict[str, Any]:
    """Counts of units, of distinct phones and phone sequences, and the phones in short supply."""
    spoken = from_column(units["phone"]) != PAUSE_ID
    phone, before, after = (
        from_column(units[name])[spoken].astype(np.int64)
        for name in ("phone", "previous_phone", "next_phone")
    )
    counts = list(zip(phones, np.bincount(phone, minlength=len(phones)), strict=True))[1:]
    return {
        "units": len(phone),
        "speech_seconds": round(float(from_column(units["duration"])[spoken].sum(dtype=float)), 1),
        "phones": len(np.unique(phone)),
        "language_phones": len(counts),
        "diphones": len(np.union1d(before << 8 | phone, phone << 8 | after)),
        "triphones": len(np.unique(before << 16 | phone << 8 | after)),
        "missing_phones": [entry.symbol for entry, count in counts if not count],
        "rare_phones": [entry.symbol for entry, count in counts if 0 < count < RARE],
    }
