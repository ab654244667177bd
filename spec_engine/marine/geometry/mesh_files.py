"""Mesh files as loose triangles, in the file's own unit."""

import codecs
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

# A binary STL file has 80 bytes of text, the number of its faces in four more, and then a record for each face.
_STL_TEXT_BYTES = 80
_STL_HEADER_BYTES = 84
_STL_RECORD = np.dtype([("normal", "<f4", 3), ("corners", "<f4", (3, 3)), ("spare", "<u2")])
_STL_VERTEX = re.compile(rb"^[ \t]*vertex[ \t]([^\r\n]*)", re.IGNORECASE | re.MULTILINE)
# So many bytes at either end of an STL file are enough to tell text from binary, and to find its last line.
_STL_GLANCE = 1024
# A text STL file is read this many bytes at a time, because its words take far more memory than their numbers.
_STL_CHUNK = 1 << 22
_PLY_HEADER_BYTES = 10_000
# A GDF panel has four corners, of three coordinates each.
_NUMBERS_IN_A_PANEL = 12
# The second number on a GDF file's second line is gravity, which is about 32.2 ft/s².
_GDF_GRAVITY_IN_FEET = re.compile(rb"[^\n]*\n\s*[^\s,]+[\s,]+(32\.[12]\d*)")
# After the number of patches, a higher-order file has an IGDEF that is not zero.
_GDF_HIGHER_ORDER = re.compile(rb"(?i)\s*\d+[\s,]+-?[1-9].*igdef")


def unit_doubts(file: File, unit: float) -> Iterator[Doubt]:
    """A doubt if a GDF file in feet is read in metres. Such a file gives gravity in its own unit of length."""
    if not _unpacked_name(file).endswith(".gdf") or not math.isclose(unit, 1):
        return
    if gravity := _GDF_GRAVITY_IN_FEET.match(file.unpacked()):
        message = f"It gives gravity as {gravity[1].decode()}, so its lengths are in feet, but it is read in metres."
        yield Doubt("implausible_input", message, "Write `unit = 1 ft`.", subject=file.name)


def read_triangles(file: File) -> Array:
    """The corners of a file's triangles, with the shape (triangles, 3, 3). Its name tells its format."""
    suffix = _unpacked_name(file).rpartition(".")[2]
    content = file.unpacked()
    if _is_foreign_text(content, suffix):
        content = file.source().text.encode()
    require_few_faces(_promised_faces(content, suffix), file)
    if suffix not in _FORMATS:
        message = f'"{file.name}" is not a kind of mesh file that can be read'
        raise BadValueError(message, "export it as STL, OBJ, PLY or WAMIT GDF")
    try:
        triangles = _FORMATS[suffix](content)
        if not len(triangles):
            raise ValueError("it holds no faces")
        if not np.isfinite(triangles).all():
            raise ValueError("some of its coordinates are not finite numbers")
    except ValueError as error:
        raise BadValueError(f'"{file.name}" cannot be read as {suffix.upper()}: {error}', "export it again") from None
    return triangles


def _unpacked_name(file: File) -> str:
    return file.name.lower().removesuffix(".gz")


def _is_foreign_text(content: bytes, suffix: str) -> bool:
    """Whether it is text in UTF-16, or text whose lines end in a carriage return alone."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return True
    return suffix != "ply" and b"\n" not in content and b"\0" not in content


def require_few_faces(count: int, file: File) -> None:
    if count > limits.FACES:
        message = f'"{file.name}" comes to {count:,} faces, and the limit is {limits.FACES:,}'
        raise BadValueError(message, "export it with a coarser mesh; 50,000 faces are ample for a hull")


def _promised_faces(content: bytes, suffix: str) -> int:
    """Roughly how many faces a file holds, found before anything is built."""
    if suffix == "stl":
        if _looks_binary(content):
            return len(content) // _STL_RECORD.itemsize
        return content.count(b"endfacet") + content.count(b"ENDFACET")
    if suffix == "ply":
        counts = re.findall(rb"element +\w+ +(\d{1,18})", content[:_PLY_HEADER_BYTES])
        return max(map(int, counts), default=0)
    if suffix == "obj":
        return max(content.count(b"\nf "), content.count(b"\nv "))
    # A GDF panel makes two faces, and as a rule takes four lines.
    return content.count(b"\n") // 2


def _looks_binary(content: bytes) -> bool:
    return b"\0" in content[:_STL_GLANCE]


def _stl(content: bytes) -> Array:
    """The triangles of an STL file. trimesh is not used, as it takes longer to import than most hulls take to solve."""
    count = int.from_bytes(content[_STL_TEXT_BYTES:_STL_HEADER_BYTES], "little")
    record_bytes = len(content) - _STL_HEADER_BYTES
    is_binary = record_bytes >= 0 and (record_bytes == count * _STL_RECORD.itemsize or _looks_binary(content))
    if not is_binary:
        return _text_stl(content)
    held = record_bytes // _STL_RECORD.itemsize
    if held != count:
        raise ValueError(f"its header promises {count} faces, but it holds {held}")
    with np.errstate(invalid="ignore"):
        return np.frombuffer(content, _STL_RECORD, count, offset=_STL_HEADER_BYTES)["corners"].astype(np.float64)


def _text_stl(content: bytes) -> Array:
    if not re.search(rb"end ?solid", content[-_STL_GLANCE:], re.IGNORECASE):
        raise ValueError("it stops short of its `endsolid` line")
    chunks = []
    start = 0
    while start < len(content):
        line_end = content.find(b"\n", start + _STL_CHUNK)
        end = len(content) if line_end < 0 else line_end + 1
        vertices = _STL_VERTEX.findall(content, start, end)
        chunk = _numbers(b" ".join(vertices).split())
        if len(chunk) != 3 * len(vertices):
            raise ValueError("a vertex does not have three coordinates")
        chunks.append(chunk)
        start = end
    coordinates = np.concatenate(chunks)
    facet_count = len(re.findall(rb"(?i)end ?facet", content))
    if len(coordinates) != 9 * facet_count:
        raise ValueError("a facet does not have three vertices")
    return coordinates.reshape(-1, 3, 3)


def _gdf(content: bytes) -> Array:
    """The triangles of a WAMIT GDF file, mirrored in x = 0 and y = 0 as its flags ISX and ISY say."""
    lines = content.splitlines()
    try:
        symmetries = [int(flag) for flag in lines[2].replace(b",", b" ").split()[:2]]
        count = int(lines[3].split()[0])
    except (IndexError, ValueError):
        raise ValueError("lines 3 and 4 must give ISX and ISY, and the number of panels") from None
    if _GDF_HIGHER_ORDER.match(lines[3]):
        raise ValueError("it holds the curved patches of a higher-order run, and not flat panels")
    panels = _numbers(_panel_words(lines[4:], count)).reshape(-1, 4, 3)
    triangles = panels[:, [[0, 1, 2], [0, 2, 3]]].reshape(-1, 3, 3)
    # A three-sided panel repeats a corner, so one of its two triangles is dropped.
    differs_from_last_corner = (triangles != np.roll(triangles, 1, axis=1)).any(axis=2)
    triangles = triangles[differs_from_last_corner.all(axis=1)]
    for axis, flag in enumerate(symmetries):
        if flag == 1 and len(triangles):
            triangles = mirrored(triangles, axis)
    return triangles


def _panel_words(lines: list[bytes], count: int) -> list[bytes]:
    """The coordinates of `count` panels, as words.

    WAMIT starts each panel on a new line, and passes over what follows its twelve numbers there.
    """
    # Fortran writes 1d-3 for 1e-3.
    rows = [line.replace(b",", b" ").lower().replace(b"d", b"e").split() for line in lines]
    words: list[bytes] = []
    passed_over = []
    for row in rows:
        room = _NUMBERS_IN_A_PANEL - len(words) % _NUMBERS_IN_A_PANEL
        words += row[:room]
        if len(row) > room:
            passed_over.append(row[room:])
    wanted = _NUMBERS_IN_A_PANEL * count
    are_panels_numbered = passed_over[:2] in ([[b"0"], [b"1"]], [[b"1"], [b"2"]])
    # Other programs run one panel on from another.
    if len(words) < wanted and not are_panels_numbered:
        words = [word for row in rows for word in row]
    held = len(words) // _NUMBERS_IN_A_PANEL
    if held != count or count < 1:
        raise ValueError(f"it promises {count} panels of four corners, but holds {held}")
    return words[:wanted]


def _numbers(words: list[bytes]) -> Array:
    try:
        return np.array(list(map(float, words)))
    except ValueError as error:
        # Python's own message ends with the word, as in: b'1,5'.
        quoted_word = str(error).rpartition(": b")[2]
        raise ValueError(f"{quoted_word[:40]} is not a number") from None


def _obj(content: bytes) -> Array:
    """The triangles of an OBJ file.

    trimesh is not used, as it misplaces relative indices, and fans concave faces out over their hollows.
    """
    coordinates: list[bytes] = []
    polygons_by_corner_count: dict[int, list[list[int]]] = defaultdict(list)
    # A backslash carries a line on to the next.
    lines = re.sub(rb"\\\r?\n", b" ", content.removeprefix(codecs.BOM_UTF8)).splitlines()
    for line in lines:
        key, *words = line.partition(b"#")[0].split() or [b""]
        if key in (b"v", b"f") and len(words) < 3:
            raise ValueError("a vertex or a face has fewer than three numbers")
        if key == b"v":
            coordinates += words[:3]
        elif key == b"f":
            # Vertices are counted from 1, or backwards from the latest.
            vertex_count = len(coordinates) // 3
            numbers = [int(word.partition(b"/")[0]) for word in words]
            corners = [number - 1 if number >= 0 else vertex_count + number for number in numbers]
            polygons_by_corner_count[len(corners)].append(corners)
    vertices = _numbers(coordinates).reshape(-1, 3)
    groups = polygons_by_corner_count.values()
    for polygons in groups:
        if any(min(corners) < 0 or max(corners) >= len(vertices) for corners in polygons):
            raise ValueError("a face names a vertex that is not there")
    triangles = [triangulated(vertices[np.array(polygons)]) for polygons in groups]
    return np.concatenate([np.empty((0, 3, 3)), *triangles])


def _ply(content: bytes) -> Array:
    import trimesh

    try:
        mesh = trimesh.load_mesh(io.BytesIO(content), file_type="ply", process=False, skip_materials=True)
        return np.array(mesh.triangles)
    except Exception as error:  # trimesh raises whatever its parser stumbles on
        raise ValueError("it is damaged or cut short") from error


_FORMATS = {"stl": _stl, "gdf": _gdf, "obj": _obj, "ply": _ply}
"""The reader of each format, by its suffix. One that cannot read a file raises `ValueError` with the cause."""
