"""The frames on the pipes. server/frames.ts is the other end, and describes them."""

from __future__ import annotations

import json
import math
import os
import re
from collections.abc import Mapping
from io import FileIO
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import UsageError

PROTOCOL = 1


def _camel_case(name: str) -> str:
    return re.sub(r"_(.?)", lambda match: match[1].upper(), name)


def _snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z0-9])[A-Z]", lambda match: "_" + match[0].lower(), name)


class Buffer:
    """An array's samples in C order, sent from where they lie. After a `prefix`, the whole is plain bytes."""

    def __init__(self, array: NDArray[Any], prefix: bytes = b"") -> None:
        self.sample_type = "uint8" if prefix else array.dtype.name
        self.parts = memoryview(prefix), np.ravel(np.asarray(array)).view(np.uint8).data


def encode(message: object) -> list[memoryview]:
    """An entry that is None is left out."""
    buffers: list[tuple[str, int]] = []
    parts: list[memoryview] = []

    def plain(value: object) -> object:
        if isinstance(value, Buffer):
            buffers.append((value.sample_type, sum(map(len, value.parts))))
            parts.extend(value.parts)
            return {"$buffer": len(buffers) - 1}
        if isinstance(value, (np.ndarray, np.generic)):
            return plain(value.tolist())
        if isinstance(value, Mapping):
            return {_camel_case(str(key)): plain(part) for key, part in value.items() if part is not None}
        if isinstance(value, (list, tuple)):
            return [plain(part) for part in value]
        if isinstance(value, os.PathLike):
            return os.fsdecode(value)
        if isinstance(value, float) and not math.isfinite(value):
            return {"$number": json.dumps(value)}
        if value is None or isinstance(value, (str, int, float)):
            return value
        raise UsageError(f"An option cannot be a {type(value).__name__}. Give numbers, text, lists or dicts.")

    body = json.dumps(plain(message))
    header = json.dumps({"buffers": buffers, "body": body}).encode()
    return [memoryview(len(header).to_bytes(4, "little") + header), *parts]


def write(pipe: FileIO, frame: list[memoryview]) -> None:
    for part in frame:
        while part:
            part = part[pipe.write(part) :]


def _take(pipe: FileIO, length: int) -> NDArray[np.uint8]:
    taken = np.empty(length, np.uint8)
    rest = taken.data
    while rest:
        count = pipe.readinto(rest)
        if not count:
            raise EOFError
        rest = rest[count:]
    return taken


def read(pipe: FileIO) -> dict[str, Any]:
    header = json.loads(_take(pipe, int.from_bytes(_take(pipe, 4).tobytes(), "little")).tobytes())
    arrays = [_take(pipe, length).view(name) for name, length in header["buffers"]]

    def revive(value: dict[str, Any]) -> object:
        if "$buffer" in value:
            return arrays[value["$buffer"]]
        if "$number" in value:
            return float(value["$number"])
        return {_snake_case(key): part for key, part in value.items()}

    message: dict[str, Any] = json.loads(header["body"], object_hook=revive)
    return message
