"""Reading a voice's Arrow file, which may have come from anyone."""

import struct

import pyarrow as pa

_MAGIC = b"ARROW1"
_MESSAGE_HEADER, _BATCH_COMPRESSION = 2, 3  # fields, as numbered in Arrow's Message.fbs


def read_untrusted(buffer: pa.Buffer) -> pa.Table:
    """A table that lies in the buffer, so that a small file cannot fill the memory.

    The messages are read in turn, since the footer could list one of them a million times.
    """
    if not memoryview(buffer)[:6].tobytes() == memoryview(buffer)[-6:].tobytes() == _MAGIC:
        raise pa.ArrowInvalid("it is not an Arrow file")
    stream = buffer.slice(8)
    for message in pa.ipc.MessageReader.open_stream(stream):
        if message.type != "schema" and (message.type != "record batch" or _is_packed(message)):
            raise pa.ArrowInvalid("it is compressed")
    table = pa.ipc.open_stream(stream).read_all()
    table.validate(full=True)  # or a bad offset in a text column would crash
    return table


def _is_packed(batch: pa.Message) -> bool:
    """Arrow has checked the FlatBuffer, but only tells this once it has unpacked the batch."""
    data = batch.metadata.to_pybytes()

    def number(kind: str, place: int) -> int:
        return int(struct.unpack_from(kind, data, place)[0])

    def offset(table: int, field: int) -> int:
        offsets, place = table - number("<i", table), 4 + 2 * field
        return number("<H", offsets + place) if place < number("<H", offsets) else 0

    root = number("<I", 0)
    header = root + offset(root, _MESSAGE_HEADER)
    return bool(offset(header + number("<I", header), _BATCH_COMPRESSION))
