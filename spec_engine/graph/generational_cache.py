"""A memory of results that stays bounded through thousands of variants."""

from typing import Generic, TypeVar

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class GenerationalCache(Generic[_Key, _Value]):
    """A dictionary that forgets what is not used between two calls of `age`. It sees the entries of `parent` too."""

    def __init__(self, parent: "GenerationalCache[_Key, _Value] | None" = None) -> None:
        self._parent = parent
        self._new: dict[_Key, _Value] = {}
        self._old: dict[_Key, _Value] = {}

    def age(self) -> None:
        self._old = self._new
        self._new = {}

    def discard(self, key: _Key) -> None:
        self._new.pop(key, None)

    def __contains__(self, key: _Key) -> bool:
        if key in self._new:
            return True
        if key in self._old:
            self._new[key] = self._old.pop(key)
            return True
        return self._parent is not None and key in self._parent

    def __getitem__(self, key: _Key) -> _Value:
        if key in self and key in self._new:
            return self._new[key]
        if self._parent is None:
            raise KeyError(key)
        return self._parent[key]

    def __setitem__(self, key: _Key, value: _Value) -> None:
        self._new[key] = value
