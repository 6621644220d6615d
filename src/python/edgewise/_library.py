"""The library's functions, apart from the tasks. Their options are the library's, in snake case."""

from __future__ import annotations

import pathlib
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal, Union

import numpy as np

from ._arrays import (
    Image,
    Input,
    Path,
    array_of,
    as_file,
    as_input,
    image_of,
    is_path,
    is_read,
    pixels_of,
    raster_of,
)
from ._calls import Options, call, hooks
from ._errors import UsageError
from ._frames import Buffer

__all__ = [
    "Figure",
    "cloud",
    "compare",
    "convert",
    "evaluate",
    "figure",
    "read",
    "read_calibration",
    "register",
    "to_cloud",
    "write",
    "write_cloud",
]

Folder = Union[Path, Iterable[Input], Mapping[str, Input]]


def read(source: Input, **options: object) -> Image:
    """Reads a map as float32 with NaN where it is missing, or a picture as its stored samples.

    An array is read as its NPY file would be. The options are the command line's reading flags, such as
    `kind`, `unit`, `scale`, `encoding`, `invalid`, `zero_is_missing` and `channel`.
    """
    file = as_file(source, "array", None if "channel" in options else "any")
    return image_of(call("read", file, options)["value"])


def write(path: Path, image: Input, *, encoding: str | None = None, force: bool = False) -> None:
    """Writes an array in the format that the path's extension picks.

    Args:
        encoding: Stores a map as integers in this encoding. By default it keeps that of its file.
        force: Replaces an existing file. One that the image was made from is never replaced.
    """
    if is_path(image):
        image = image_of(call("read", image)["value"])
    elif not is_read(image):
        # Labels are read as they are stored, so this settles only the axes and the type.
        image = np.asarray(image_of(call("read", as_file(image, "image"), {"content": "labels"})["value"]))
    call("write", path, raster_of(image, "image"), {"encoding": encoding, "force": force})


def compare(result: Input, truth: Input, *, mask: Input | None = None, **options: object) -> dict[str, Any]:
    """Scores a map against the truth, and gives figures such as "mae", "rmse", "bad2" and "abs_rel".

    Only the mask's white pixels count. The options are the command line's scoring flags, such as
    `protocol`, `align`, `crop`, `min_depth` and `max_depth`.
    """
    maps = as_input(result, "result", "map"), as_input(truth, "truth", "map")
    return dict(call("compare", *maps, {**options, "mask": as_input(mask, "mask")})["value"])


def _as_folder(maps: Any, label: str) -> object:
    if maps is None or maps is False or is_path(maps):
        return maps
    if getattr(maps, "ndim", None) == 2:
        raise UsageError(f"{label} is one map. Give a list of maps, or call edgewise.compare.")
    files = []
    for name, one in maps.items() if isinstance(maps, Mapping) else enumerate(maps):
        if "/" in str(name):
            raise UsageError(f'The scene "{name}" has a / in its name. Give it another.')
        files.append([str(name), pixels_of(one, f"{label}[{name}]", "map")])
    return {"marker": "folder", "label": label, "files": files}


def evaluate(
    results: Folder | Mapping[str, Folder],
    truth: Folder,
    *,
    mask: Folder | Literal[False] | None = None,
    on_progress: Callable[[float], object] | None = None,
    **options: object,
) -> dict[str, Any]:
    """Scores methods against the truths, and gives "methods", each with its "name", "scenes" and "mean".

    Args:
        results: A folder, a list of folders, one method's arrays, or a dict from names to any of these.
        truth: A folder, a list of arrays, or a dict from the scenes' names to arrays.
        options: Those of `compare`, and `names`, `rank_by`, `output`, `read` and `read_truth`.
    """
    given: Any = results
    if isinstance(given, Mapping) and not any(getattr(one, "ndim", None) == 2 for one in given.values()):
        options = {"names": list(map(str, given)), **options}
        folders = [_as_folder(maps, str(name)) for name, maps in given.items()]
    elif isinstance(given, Sequence) and not is_path(given) and all(map(is_path, given)):
        folders = list(given)
    else:
        options = {"names": None if is_path(given) else ["result"], **options}
        folders = [_as_folder(given, "results")]
    references = {"truth": _as_folder(truth, "truth"), "mask": _as_folder(mask, "mask")}
    if any(isinstance(one, dict) for one in [*folders, *references.values()]):
        if options.get("output"):
            raise UsageError("A report refers to files. Write the arrays to folders, or leave out output.")
        # Other threads cannot see the arrays.
        options["threads"] = 1
    options = {**options, **references, **hooks(on_progress)}
    return dict(call("evaluate", folders, options, on_progress=on_progress)["value"])


@dataclass(frozen=True)
class Figure:
    """A notebook shows it. `png` holds the file's bytes, unless it was written in another format."""

    width: int
    height: int
    scenes: list[str]
    png: bytes | None = field(repr=False)

    def _repr_png_(self) -> bytes | None:
        return self.png


def figure(
    maps: Input | Sequence[Input] | Mapping[str, Input],
    output: Path | None = None,
    *,
    truth: Input | None = None,
    guide: Input | None = None,
    mask: Input | None = None,
    columns: int | None = None,
    **options: object,
) -> Figure:
    """Draws maps side by side on one colour scale, with their errors if there is a truth.

    Args:
        maps: Arrays, files, folders or an evaluation's report. A dict's keys are the captions.
        output: A file to write it to.
        options: The flags of `edgewise figure`, such as `names`, `colormap`, `legend` and `force`.
    """
    given: Any = maps
    if isinstance(given, Mapping):
        options, given = {"names": list(map(str, given)), **options}, list(given.values())
    elif not isinstance(given, (list, tuple)):
        given = [given]
    if not all(map(is_path, given)):
        options.setdefault("names", [f"Map {at + 1}" for at in range(columns or len(given))])
    files = [as_file(one, f"maps[{at}]") for at, one in enumerate(given)]
    others = {
        "truth": as_file(truth, "truth"),
        "guide": as_file(guide, "guide"),
        "mask": as_file(mask, "mask"),
    }
    answer = call("figure", files, output or {"marker": "output"}, dict(options, columns=columns, **others))
    if output:
        written = pathlib.Path(output)
        png = written.read_bytes() if written.suffix.lower() == ".png" else None
    else:
        png = answer["output"].tobytes()
    drawn = answer["value"]
    return Figure(drawn["width"], drawn["height"], drawn["scenes"], png)


def _cameras(options: Options) -> dict[str, object]:
    extrinsics: Any = options.get("extrinsics")
    if extrinsics is not None and not is_path(extrinsics):
        extrinsics = array_of(extrinsics, "extrinsics").ravel()
    return {**options, "extrinsics": extrinsics, "guide": as_input(options.get("guide"), "guide")}


def _cloud_of(value: dict[str, Any]) -> dict[str, Any]:
    return {**value, **{key: value[key].reshape(-1, 3) for key in ("positions", "colours") if key in value}}


def _points(values: object, label: str, dtype: type[np.generic]) -> Buffer:
    array = array_of(values, label)
    if array.ndim != 2 or array.shape[1] != 3:
        raise UsageError(f"{label} has the shape {array.shape}. Give (N, 3).")
    if not np.can_cast(array.dtype, dtype):
        raise UsageError(f"{label} is of {array.dtype}. Give {np.dtype(dtype)}.")
    return Buffer(array.astype(dtype))


def read_calibration(path: Path) -> dict[str, Any]:
    """Reads a file of cameras, extrinsics or poses, of any kind that the command line takes."""
    return dict(call("readCalibration", path)["value"])


def convert(depth: Input, *, to: Literal["depth", "disparity"], **options: object) -> Image:
    """Converts to depth in metres, or to disparity in pixels. `calibration` is a path or a camera's dict."""
    return image_of(call("convert", as_input(depth, "depth", "depth"), dict(options, to=to))["value"])


def register(depth: Input | Mapping[str, Any], guide: Input, **options: object) -> Image:
    """Moves a depth map, a scan, or a dict with "positions" of shape (N, 3), into the guide's camera.

    `calibration` and `guide_calibration` are paths or dicts, and `extrinsics` is a path or a 4 × 4 matrix.
    """
    if isinstance(depth, Mapping):
        source: object = {"positions": _points(depth.get("positions"), "positions", np.float64)}
    else:
        source = as_input(depth, "depth", "depth")
    return image_of(call("register", source, _cameras({**options, "guide": guide}))["value"])


def to_cloud(depth: Input, **options: object) -> dict[str, Any]:
    """Gives a map's points as "positions" of shape (N, 3), and with a `guide` their "colours"."""
    return _cloud_of(call("toCloud", as_input(depth, "depth", "depth"), _cameras(options))["value"])


def cloud(folder: Path, **options: object) -> dict[str, Any]:
    """Merges the frames of a sequence by their poses. The options are the flags of `edgewise cloud`."""
    return _cloud_of(call("cloud", folder, {**_cameras(options), **hooks(None)})["value"])


def write_cloud(path: Path, points: Mapping[str, Any], *, force: bool = False) -> None:
    """Writes what `to_cloud` or `cloud` gave, as a binary PLY."""
    colours = points.get("colours")
    given = {
        "positions": _points(points.get("positions"), "positions", np.float64),
        "colours": None if colours is None else _points(colours, "colours", np.uint8),
        "frame": points.get("frame", "unknown"),
    }
    call("writeCloud", path, given, {"force": force})
