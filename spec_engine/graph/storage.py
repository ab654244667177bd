"""A node's plain output as bytes, and back. Reading runs no code: it only fills in this program's records."""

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
        cls = type(item)
        if cls is tuple:
            return [encoded(part) for part in item]
        if _is_record(cls):
            parts = {name: encoded(part) for name, part in _fields_of(item).items()}
            return {"module": cls.__module__, "class": cls.__qualname__, "fields": parts}
        # Not a subclass, such as an enumeration, which would come back as its base.
        if item is None or cls in (str, int, float, bool):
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
            if not _is_record(cls) or cls.__module__.partition(".")[0] not in packages:
                raise ValueError("the entry names a class that is no solver's")
            return cls(**{name: decoded(part) for name, part in item["fields"].items()})

        tree = json.loads(archive["tree"].tobytes())
        if tree["key"] != key:
            raise ValueError("the entry is another node's")
        return decoded(tree["value"])


def _is_record(cls: type) -> bool:
    """Whether it is an attrs class or a named tuple."""
    return attrs.has(cls) or (issubclass(cls, tuple) and hasattr(cls, "_fields"))


def _fields_of(record: Any) -> dict[str, Any]:
    """A record's values, by the names under which its class takes them."""
    cls: type = type(record)
    if attrs.has(cls):
        return {field.alias: getattr(record, field.name) for field in attrs.fields(cls)}
    return record._asdict()
