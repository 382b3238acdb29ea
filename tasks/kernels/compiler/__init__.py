"""From a kernel's Python to machine code. Only this folder imports numba's compiler."""
