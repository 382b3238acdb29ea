"""All of a voice's phones end to end: which of them may be used, and what they cover."""

from typing import Any

import numpy as np
import pyarrow as pa

from jogak.storage.arrays import Arrays, Flags, Integers, to_column
from jogak.storage.voice.schemas import DIPHONES, PHONE_STRING
from jogak.tasks.features.flaws import Flaw
from jogak.tasks.text.phones import PAUSE_ID, PhoneTable

RARE = 5


def string_table(units: Arrays) -> pa.Table:
    """From the joined outlines of the shards."""
    phone, barred = units["phone"], np.zeros(len(units["phone"]), np.bool_)
    for flaw in Flaw:
        has_it = units["flaws"] & flaw > 0
        if has_it[phone != PAUSE_ID].mean() < 0.5:  # or it is how this voice sounds
            barred |= has_it
    usable = usable_halves(phone, barred)
    for half in (0, 1):  # a flawed phone is easier to understand than another in its place
        lacking = np.bincount(phone[usable[:, half]], minlength=256)[phone] == 0
        usable[lacking, half] = usable_halves(phone)[lacking, half]
    columns = phone, units["ambiguity"], usable
    return pa.Table.from_arrays(list(map(to_column, columns)), schema=PHONE_STRING)


def usable_halves(phone: Integers, barred: Flags | None = None) -> Flags:
    """(units, 2). The halves beside a barred unit go too, since a join may reach into them."""
    # Two pauses meet only between utterances, whose outer halves lead nowhere.
    runs_on = (phone[:-1] != PAUSE_ID) | (phone[1:] != PAUSE_ID)
    if barred is not None:
        runs_on &= ~(barred[:-1] | barred[1:])
    usable = np.zeros((len(phone), 2), np.bool_)
    usable[1:, 0] = usable[:-1, 1] = runs_on
    return usable


def count_diphones(units: Arrays, phone_count: int) -> Integers:
    """(2, phones, phones + 1): each phone by the one before it, and after. The last is none."""
    neighbours, size = np.minimum(units["neighbours"].T, phone_count), phone_count + 1
    pairs = units["phone"].astype(np.int32) * size + neighbours
    counts = [np.bincount(side, minlength=phone_count * size) for side in pairs]
    return np.array(counts, np.int32).reshape(2, phone_count, size)


def diphone_table(counts: Integers) -> pa.Table:
    return pa.table(counts.tolist(), schema=DIPHONES)


def measure_coverage(units: Arrays, diphones: Integers, phones: PhoneTable) -> dict[str, Any]:
    """Counts of units, of distinct phones and phone sequences, and the phones in short supply."""
    spoken = units["phone"] != PAUSE_ID
    before, after = units["neighbours"][spoken].T
    triphones = np.zeros((256, 256, 256), np.bool_)
    triphones[before, units["phone"][spoken], after] = True
    counts = list(zip(phones, diphones[1].sum(axis=1).tolist(), strict=True))[1:]
    return {
        "units": len(before),
        "speech_seconds": round(float(units["seconds"].sum()), 1),
        "phones": sum(count > 0 for _, count in counts),
        "language_phones": len(counts),
        "diphones": int(np.count_nonzero(diphones[1, :, :-1])),
        "triphones": int(np.count_nonzero(triphones)),
        "missing_phones": [entry.symbol for entry, count in counts if not count],
        "rare_phones": [entry.symbol for entry, count in counts if 0 < count < RARE],
    }
