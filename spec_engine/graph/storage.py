"""A node's plain output as bytes, and back. Reading runs no code: it only fills in this program's attrs classes."""

import io
import json
import sys
from typing import Any

import attrs
import numpy as np


def dump(value: Any, key: str) -> bytes:
    """An archive of the value's arrays, with the rest as JSON. Raises TypeError for what is not plain."""
    arrays: dict[str, Any] = {}

    def encoded(item: Any) -> Any:
        if isinstance(item, np.ndarray):
            if item.dtype.hasobject:
                raise TypeError("an array of objects cannot be stored")
            name = f"array{len(arrays)}"
            arrays[name] = item
            return {"array": name}
        if isinstance(item, np.generic):
            return encoded(item.item())
        if isinstance(item, tuple):
            return [encoded(part) for part in item]
        cls = type(item)
        if attrs.has(cls):
            parts = {field.alias: encoded(getattr(item, field.name)) for field in attrs.fields(cls)}
            return {"module": cls.__module__, "class": cls.__qualname__, "fields": parts}
        if item is None or isinstance(item, str | int | float):
            return item
        raise TypeError(f"{cls.__name__} cannot be stored")

    tree = json.dumps({"key": key, "value": encoded(value)}).encode()
    output = io.BytesIO()
    np.savez(output, tree=np.frombuffer(tree, np.uint8), **arrays)
    return output.getvalue()


def load(content: bytes, key: str, packages: set[str]) -> Any:
    """The value again. Raises if the archive's checksums fail, or it has another key or a class not of `packages`."""
    with np.load(io.BytesIO(content), allow_pickle=False) as archive:

        def decoded(item: Any) -> Any:
            if isinstance(item, list):
                return tuple(map(decoded, item))
            if not isinstance(item, dict):
                return item
            if "array" in item:
                return archive[item["array"]]
            cls = getattr(sys.modules[item["module"]], item["class"])
            if not attrs.has(cls) or cls.__module__.partition(".")[0] not in packages:
                raise ValueError("the entry names a class that is no solver's")
            return cls(**{name: decoded(part) for name, part in item["fields"].items()})

        tree = json.loads(archive["tree"].tobytes())
        if tree["key"] != key:
            raise ValueError("the entry is another node's")
        return decoded(tree["value"])
