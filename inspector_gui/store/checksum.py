"""A checksum of the records, since SQLite reads a damaged digit as happily as a sound one.

It is a sum over every non-blank value, weighted by its record's id and its column's name. So an edit can adjust it
without reading the records that it leaves alone, and a new blank column leaves it unchanged. It guards against
accidents, not forgery. It is part of the file's format.
"""

from collections.abc import Collection
from zlib import crc32

from inspector_gui.store.codec import Rows
from inspector_gui.store.schema import FIELDS

MODULUS = 2**63  # So that it fits SQLite's integers.


def checksum(table: str, rows: Rows) -> int:
    import numpy as np  # Imported late, so that the first window need not wait for it.

    def hashes(texts: Collection[str]) -> "np.ndarray":
        return np.fromiter(map(crc32, map(str.encode, texts)), np.uint64, len(texts))

    # Odd weights, so that multiplying by them loses nothing modulo a power of two.
    weights = hashes(rows.ids) * np.uint64(2) + np.uint64(1)
    total = int(weights.sum())
    for field in FIELDS[table]:
        values = rows.columns.get(field.name)
        if values is None:
            continue
        if field.type == "TEXT":
            hash_of = {text: crc32((text or "").encode()) for text in set(values)}
            codes = np.fromiter(map(hash_of.__getitem__, values), np.uint64, len(values))
        else:
            numbers = np.array(values, np.float64)
            bits = numbers.view(np.uint64)
            # Folded, or the sign would be lost to the modulus; plus one, or zero would pass for blank.
            codes = np.where(np.isnan(numbers), np.uint64(0), (bits ^ (bits >> np.uint64(32))) + np.uint64(1))
        total += int((codes * weights).sum()) * (2 * crc32(field.name.encode()) + 1)
    return total % MODULUS
