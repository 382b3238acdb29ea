import numpy as np
import pyarrow as pa
import pytest

from jogak.storage.voice.arrow_files import read_untrusted

ZEROS = pa.table({"values": np.zeros(100_000)})


def saved(table, **options):
    sink = pa.BufferOutputStream()
    with pa.ipc.new_file(sink, table.schema, options=pa.ipc.IpcWriteOptions(**options)) as writer:
        writer.write_table(table)
    return sink.getvalue()


@pytest.mark.parametrize("table", [ZEROS, ZEROS.slice(0, 0)])
def test_a_plain_file_is_read_in_place(table):
    buffer, before = saved(table), pa.total_allocated_bytes()
    read = read_untrusted(buffer)
    assert read.equals(table) and pa.total_allocated_bytes() - before < 1_000


@pytest.mark.parametrize("compression", ["zstd", "lz4"])
def test_a_compressed_file_is_refused(compression):
    with pytest.raises(pa.ArrowInvalid, match="compressed"):
        read_untrusted(saved(ZEROS, compression=compression))


def test_a_cut_file_is_refused():
    with pytest.raises(pa.ArrowInvalid, match="not an Arrow file"):
        read_untrusted(saved(ZEROS)[:-1])
