import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis.extra import numpy as arrays

from jogak.storage.cache import Entry, content_key

KINDS = arrays.floating_dtypes() | arrays.integer_dtypes() | arrays.unicode_string_dtypes()
ANY_ARRAY = arrays.arrays(KINDS, arrays.array_shapes(min_dims=0, min_side=0))


@settings(derandomize=True, max_examples=60, deadline=None, database=None)
@given(ANY_ARRAY, ANY_ARRAY)
def test_arrays_come_back_as_they_were(first, second):
    entry = Entry("memory://cache", "stage", content_key("arrays"))
    written = {"first": first, "turned": second.T}
    entry.write_arrays(written)
    read = entry.read_arrays()
    assert list(read) == list(written)
    for name, values in written.items():
        assert (read[name].dtype, read[name].shape) == (values.dtype, values.shape)
        assert read[name].tobytes() == values.tobytes()


def test_objects_are_refused(tmp_path):
    with pytest.raises(TypeError):
        Entry(str(tmp_path), "stage", content_key()).write_arrays({"a": np.array([None])})


def test_every_flipped_bit_and_every_cut_is_a_miss(tmp_path):
    entry = Entry(str(tmp_path), "stage", content_key(1))
    assert entry.read_json() is None
    entry.write_json({"seconds": 1.5})
    assert entry.read_json() == {"seconds": 1.5}
    path = tmp_path / entry.path
    sound = path.read_bytes()
    for place in range(len(sound)):
        for damaged in (
            sound[:place],
            sound[:place] + bytes([sound[place] ^ 1]) + sound[place + 1 :],
        ):
            path.write_bytes(damaged)
            assert entry.read_json() is None


def test_an_entry_under_another_key_is_a_miss(tmp_path):
    one, other = (Entry(str(tmp_path), "stage", content_key(n)) for n in (1, 2))
    one.write_json("one")
    other.write_json("other")
    (tmp_path / other.path).write_bytes((tmp_path / one.path).read_bytes())
    assert other.read_json() is None
