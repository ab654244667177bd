"""Mesh files as loose triangles, in the file's own unit."""

import io
import math
import re
from collections import defaultdict
from collections.abc import Iterator

import numpy as np

from solvers.common import Array
from solvers.geometry.holes import triangulated
from solvers.geometry.repair import mirrored
from spec_engine.language import limits
from spec_engine.language.diagnostics import BadValueError
from spec_engine.language.doubts import Doubt
from spec_engine.readers.files import File

_STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_STL_VERTEX = re.compile(rb"^[ \t]*vertex[ \t]([^\r\n]*)", re.IGNORECASE | re.MULTILINE)
_CHUNK = 1 << 22


def unit_doubts(file: File, unit: float) -> Iterator[Doubt]:
    """A GDF file gives gravity in its own unit of length, and so tells feet from metres."""
    if not file.name.lower().removesuffix(".gz").endswith(".gdf") or not math.isclose(unit, 1):
        return
    header = re.match(rb"[^\n]*\n\s*[^\s,]+[\s,]+(32\.[12]\d*)", file.unpacked())
    if header:
        message = f"It gives gravity as {header[1].decode()}, so its lengths are in feet, but it is read in metres."
        yield Doubt("implausible_input", message, "Write `unit = 1 ft`.", subject=file.name)


def read_triangles(file: File) -> Array:
    suffix = file.name.lower().removesuffix(".gz").rpartition(".")[2]
    content = file.unpacked()
    if content.startswith((b"\xff\xfe", b"\xfe\xff")) or (
        suffix != "ply" and b"\n" not in content and b"\0" not in content
    ):
        content = file.source().text.encode()
    require_few_faces(_promised_faces(content, suffix), file)
    try:
        match suffix:
            case "stl":
                triangles = _stl(content)
            case "gdf":
                triangles = _gdf(content)
            case "obj":
                triangles = _obj(content)
            case "ply":
                triangles = _ply(content)
            case _:
                raise BadValueError(
                    f'"{file.name}" is not a kind of mesh file that can be read',
                    "export it as STL, OBJ, PLY or WAMIT GDF",
                )
        if not len(triangles):
            raise ValueError("it holds no faces")
        if not np.isfinite(triangles).all():
            raise ValueError("some of its coordinates are not finite numbers")
    except ValueError as error:
        raise BadValueError(f'"{file.name}" cannot be read as {suffix.upper()}: {error}', "export it again") from None
    return triangles


def require_few_faces(count: int, file: File) -> None:
    if count > limits.FACES:
        message = f'"{file.name}" comes to {count:,} faces, and the limit is {limits.FACES:,}'
        raise BadValueError(message, "export it with a coarser mesh; 50,000 faces are ample for a hull")


def _promised_faces(content: bytes, suffix: str) -> int:
    """Counted before anything is built."""
    if suffix == "stl":
        return len(content) // 50 if b"\0" in content[:1024] else sum(map(content.count, (b"endfacet", b"ENDFACET")))
    if suffix == "ply":
        return max(map(int, re.findall(rb"element +\w+ +(\d{1,18})", content[:10_000])), default=0)
    return max(map(content.count, (b"\nf ", b"\nv "))) if suffix == "obj" else content.count(b"\n") // 2


def _stl(content: bytes) -> Array:
    """Read here, because trimesh takes longer to import than most hulls take to solve."""
    count = int.from_bytes(content[80:84], "little")
    if len(content) >= 84 and (len(content) == 84 + 50 * count or b"\0" in content[:1024]):
        if not 0 <= len(content) - 84 - 50 * count < 50:
            raise ValueError(f"its header promises {count} faces, but it holds {(len(content) - 84) // 50}")
        with np.errstate(invalid="ignore"):
            return np.frombuffer(content, _STL_RECORD, count, 84)["corners"].astype(np.float64)
    if not re.search(rb"end ?solid", content[-1024:], re.IGNORECASE):
        raise ValueError("it stops short of its `endsolid` line")
    pieces, start = [], 0
    while start < len(content):
        end = content.find(b"\n", start + _CHUNK) + 1 or len(content)
        lines = _STL_VERTEX.findall(content, start, end)
        pieces.append(_numbers(b" ".join(lines).split()))
        if len(pieces[-1]) != 3 * len(lines):
            raise ValueError("a vertex does not have three coordinates")
        start = end
    coordinates = np.concatenate(pieces)
    if len(coordinates) != 9 * len(re.findall(rb"(?i)end ?facet", content)):
        raise ValueError("a facet does not have three vertices")
    return coordinates.reshape(-1, 3, 3)


def _gdf(content: bytes) -> Array:
    lines = content.splitlines()
    try:
        symmetries, count = [int(flag) for flag in lines[2].replace(b",", b" ").split()[:2]], int(lines[3].split()[0])
    except (IndexError, ValueError):
        raise ValueError("lines 3 and 4 must give ISX and ISY, and the number of panels") from None
    if re.match(rb"(?i)\s*\d+[\s,]+-?[1-9].*igdef", lines[3]):
        raise ValueError("it holds the curved patches of a higher-order run, and not flat panels")
    panels = _numbers(_panel_words(lines[4:], count)).reshape(-1, 4, 3)
    triangles = panels[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
    # A three-sided panel repeats a corner.
    triangles = triangles[(triangles != np.roll(triangles, 1, axis=1)).any(axis=2).all(axis=1)]
    for axis, symmetric in enumerate(symmetries):
        triangles = mirrored(triangles, axis) if symmetric == 1 and len(triangles) else triangles
    return triangles


def _panel_words(lines: list[bytes], count: int) -> list[bytes]:
    """WAMIT starts each panel on a new line, and passes over what follows its twelve numbers there."""
    rows = [line.replace(b",", b" ").lower().replace(b"d", b"e").split() for line in lines]
    words: list[bytes] = []
    passed_over = []
    for row in rows:
        room = 12 - len(words) % 12
        words += row[:room]
        passed_over += [row[room:]] if len(row) > room else []
    is_numbered = passed_over[:2] in ([[b"0"], [b"1"]], [[b"1"], [b"2"]])
    # Other programs run one panel on from another.
    if len(words) < 12 * count and not is_numbered:
        words = [word for row in rows for word in row]
    if not 0 <= len(words) - 12 * count < 12 or count < 1:
        raise ValueError(f"it promises {count} panels of four corners, but holds {len(words) // 12}")
    return words[: 12 * count]


def _numbers(words: list[bytes]) -> Array:
    try:
        return np.array(list(map(float, words)))
    except ValueError as error:
        raise ValueError(f"{str(error).rpartition(': b')[2][:40]} is not a number") from None


def _obj(content: bytes) -> Array:
    """Read here, because trimesh misplaces relative indices, and fans concave faces out over their hollows."""
    coordinates: list[bytes] = []
    polygons: dict[int, list[list[int]]] = defaultdict(list)
    for line in re.sub(rb"\\\r?\n", b" ", content.removeprefix(b"\xef\xbb\xbf")).splitlines():
        key, *words = line.partition(b"#")[0].split() or [b""]
        if key in (b"v", b"f") and len(words) < 3:
            raise ValueError("a vertex or a face has fewer than three numbers")
        if key == b"v":
            coordinates += words[:3]
        elif key == b"f":
            numbers = [int(word.partition(b"/")[0]) for word in words]
            polygons[len(words)].append(
                [number - 1 if number >= 0 else len(coordinates) // 3 + number for number in numbers]
            )
    vertices = _numbers(coordinates).reshape(-1, 3)
    if any(not 0 <= number < len(vertices) for group in polygons.values() for polygon in group for number in polygon):
        raise ValueError("a face names a vertex that is not there")
    return np.concatenate(
        [np.empty((0, 3, 3)), *(triangulated(vertices[np.array(group)]) for group in polygons.values())]
    )


def _ply(content: bytes) -> Array:
    import trimesh

    try:
        return np.array(
            trimesh.load_mesh(io.BytesIO(content), file_type="ply", process=False, skip_materials=True).triangles
        )
    except Exception as error:  # trimesh raises whatever its parser stumbles on
        raise ValueError("it is damaged or cut short") from error
