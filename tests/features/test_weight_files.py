import pickle
import zipfile
from pathlib import Path

import numpy as np
import pytest

from jogak.tasks.features.weight_files import Tensors, find_weights

# torch.save of: matrix = arange(6.0).reshape(2, 3), its transpose, and its second row in each type
SAVED = Path(__file__).parent / "data"
MATRIX = np.arange(6.0).reshape(2, 3)


def test_pytorch_weights_are_read_without_pytorch():
    tensors = Tensors(find_weights(SAVED))
    np.testing.assert_array_equal(tensors["matrix"], MATRIX)
    np.testing.assert_array_equal(tensors["transposed"], MATRIX.T)
    for name in ("row", "half", "bfloat"):
        np.testing.assert_array_equal(tensors[name], MATRIX[1])


def test_a_pickle_that_names_code_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "pytorch_model.bin", "w") as archive:
        archive.writestr("model/data.pkl", pickle.dumps({"matrix": print}))
    with pytest.raises(ValueError, match=r"more than weights: builtins\.print"):
        Tensors(find_weights(tmp_path))


def test_a_cut_file_is_called_damaged(tmp_path):
    (tmp_path / "pytorch_model.bin").write_bytes((SAVED / "pytorch_model.bin").read_bytes()[:500])
    with pytest.raises(ValueError, match="damaged"):
        Tensors(find_weights(tmp_path))
