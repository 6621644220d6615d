"""Arrays on their way to the library and back."""

from __future__ import annotations

import io
import os
from collections.abc import Mapping
from typing import Any, Union

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import UsageError
from ._frames import Buffer

Path = Union[str, "os.PathLike[str]"]
Input = Union[Path, ArrayLike]


class Image(np.ndarray):  # type: ignore[type-arg]
    """A NumPy array of shape (H, W) or (H, W, C) that knows what it holds. In a map, NaN is missing.

    `copy` and pickling keep the attributes. A slice or a sum does not, since they may not hold for it.

    Attributes:
        kind: "depth" or "disparity", if that is known.
        unit: "m", "cm", "mm" or "px", if that is known.
        info: What the call reported, such as "solve_ms", "engine" and "source".
    """

    kind: str | None = None
    unit: str | None = None
    info: Mapping[str, Any] = {}
    _origin: str | None = None

    def __array_wrap__(self, array: Any, *_: Any, **__: Any) -> Any:
        return array.view(np.ndarray)[()]

    def copy(self, order: Any = "C") -> Image:
        return _restore(np.array(self, order=order), vars(self))

    def __copy__(self) -> Image:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Image:
        return self.copy()

    def __reduce_ex__(self, protocol: object) -> Any:
        return _restore, (self.view(np.ndarray), vars(self))


def _restore(array: NDArray[Any], attributes: Mapping[str, object]) -> Image:
    image = array.view(Image)
    vars(image).update(attributes)
    return image


def _shaped(raster: dict[str, Any]) -> NDArray[Any]:
    shape = [raster.pop(side) for side in ("height", "width", "channels")]
    return np.reshape(raster.pop("data"), shape[:2] if shape[2] == 1 else shape)


def image_of(value: dict[str, Any]) -> Image:
    array = _shaped(value)
    if "confidence" in value:
        value["confidence"] = _shaped(value["confidence"])
    known = {"kind": value.pop("kind", None), "unit": value.pop("unit", None), "_origin": value.pop("origin")}
    return _restore(array, {**known, "info": value})


def is_path(value: object) -> bool:
    return isinstance(value, (str, os.PathLike))


def array_of(value: Any, label: str) -> NDArray[Any]:
    """A tensor is known by its methods, so that torch is never imported."""
    if hasattr(value, "detach") and hasattr(value, "cpu"):
        value = value.detach().cpu()
        # NumPy has no bfloat16.
        value = (value.float() if value.is_floating_point() and value.element_size() < 4 else value).numpy()
    if isinstance(value, np.ma.MaskedArray):
        value = np.where(value.mask, np.nan, value.data)
    array = np.asarray(value)
    if array.dtype.kind not in "biuf":
        what = f"{type(value).__name__} of {array.dtype}"
        raise UsageError(f"{label} is a {what}. Give an array of real numbers, or a path.")
    return array


def raster_of(value: object, label: str) -> dict[str, object]:
    """As the library takes values that need no interpreting."""
    array = array_of(value, label)
    if array.ndim not in (2, 3):
        raise UsageError(f"{label} has the shape {array.shape}. Give (H, W) or (H, W, C).")
    height, width, channels = (*array.shape, 1)[:3]
    size = {"height": height, "width": width, "channels": channels, "data": Buffer(array)}
    if not isinstance(value, Image):
        return size
    known = {"kind": value.kind, "unit": value.unit, "detect_sky": value.info.get("detect_sky")}
    return {**size, **known, "origin": value._origin}


def is_read(value: object) -> bool:
    """Whether it came from Edgewise, so that its values are interpreted already."""
    return isinstance(value, Image) and value._origin is not None


def pixels_of(value: object, label: str, content: str | None) -> dict[str, object]:
    """What the server makes a file in memory from."""
    if is_read(value):
        return {"image": raster_of(value, label)}
    array, header = array_of(value, label), io.BytesIO()
    fields = {"descr": array.dtype.str, "fortran_order": False, "shape": array.shape}
    np.lib.format.write_array_header_1_0(header, fields)  # type: ignore[no-untyped-call]
    return {"npy": Buffer(array, header.getvalue()), "content": content}


def as_file(value: object, label: str, content: str | None = "any") -> object:
    """For an argument that the library takes only as a path."""
    if value is None or is_path(value):
        return value
    return dict(pixels_of(value, label, content), label=label, marker="file")


def as_input(value: object, label: str, content: str | None = "any") -> object:
    return raster_of(value, label) if is_read(value) else as_file(value, label, content)
