"""Small specs and meshes that many tests share."""

import gzip
import math
import struct
from pathlib import Path

import numpy as np
import pytest
from scipy.optimize import brentq
from typer.testing import CliRunner

import spec_engine

ROOT = Path(__file__).parents[2]
BARGE = """
vessel barge { hull = box(x = (0, 90) m, y = (-13.5, 13.5) m, z = (0, 6) m) }
loading laden { vessel = barge, weight all { mass = 6400 t, cog = (45, 0, 7) m } }
"""


def mspec(*words):
    from spec_engine.cli.commands import app

    return CliRunner().invoke(app, list(map(str, words)))


def run(text, folder=".", **options):
    return spec_engine.loads(text, base_dir=folder).run(**options)


def value(expression, text="", unit=None, folder="."):
    return run(text, folder).value(expression, unit)


def errors(text, folder="."):
    with pytest.raises(spec_engine.SpecError) as caught:
        spec_engine.loads(text, base_dir=folder)
    return caught.value.diagnostics


def only_error(text, folder="."):
    (error,) = errors(text, folder)
    return str(error)


def reserved(text, folder="."):
    """The codes of the reservations that are open."""
    return {one["code"] for one in run(text, folder).reservations if not one["accepted"]}


def requirements(text):
    return [requirement for check in run(text).to_dict()["checks"] for requirement in check["requirements"]]


def verdict(condition, text=""):
    return run(f"{text}\nconstraint tested {{ require {condition} }}").verdicts["tested"]


def triangles_of(solid):
    return solid.vertices[solid.faces]


def subdivided(triangles, times=1):
    for _ in range(times):
        corners = np.concatenate([triangles, (triangles + np.roll(triangles, -1, axis=1)) / 2], axis=1)
        triangles = corners[:, [[0, 3, 5], [1, 4, 3], [2, 5, 4], [3, 4, 5]]].reshape(-1, 3, 3)
    return triangles


def write_mesh(path, triangles, binary=False):
    """STL, OBJ or PLY by the path's suffix, and gzipped if it ends in .gz."""
    kind = path.name.removesuffix(".gz").rpartition(".")[2]
    rows = [" ".join(map(repr, corner)) for corner in triangles.reshape(-1, 3).tolist()]
    count = len(triangles)
    if binary:
        records = (struct.pack("<12fH", 0, 0, 0, *triangle.ravel(), 0) for triangle in triangles)
        content = (
            b"solid, as some programs start a binary file".ljust(80) + struct.pack("<I", count) + b"".join(records)
        )
    elif kind == "stl":
        facets = ("".join(f"vertex {row}\n" for row in rows[3 * n : 3 * n + 3]) for n in range(count))
        body = "".join(f"facet normal 0 0 0\nouter loop\n{facet}endloop\nendfacet\n" for facet in facets)
        content = f"solid hull\n{body}endsolid hull\n".encode()
    elif kind == "obj":
        faces = [f"f {3 * n + 1} {3 * n + 2} {3 * n + 3}" for n in range(count)]
        content = "\n".join(["mtllib none.mtl", *(f"v {row}" for row in rows), *faces]).encode()
    else:
        header = [
            "ply",
            "format ascii 1.0",
            f"element vertex {len(rows)}",
            *(f"property double {axis}" for axis in "xyz"),
        ]
        header += [f"element face {count}", "property list uchar int vertex_indices", "end_header"]
        content = "\n".join(
            [*header, *rows, *(f"3 {3 * n} {3 * n + 1} {3 * n + 2}" for n in range(count)), ""]
        ).encode()
    path.write_bytes(gzip.compress(content) if path.suffix == ".gz" else content)
    return path


def in_waves(
    hull,
    mass,
    cog,
    sea="",
    vessel="",
    loading="",
    fields="panel_size = 2 m",
    analysis="motions",
    radii="(3, 6, 6)",
    folder=".",
):
    """A run of one analysis `r`, in fresh water so that a mass in tonnes is a volume."""
    text = f"""
    vessel v {{ hull = {hull}\n{vessel} }}
    loading l {{ vessel = v, water_density = 1000 kg/m^3, weight all {{ mass = {mass} t, cog = {cog} m, radii = {radii} m }}\n{loading} }}
    environment e {{ {sea} }}
    analysis r: {analysis} {{ loading = l, environment = e\n{fields} }}"""
    return run(text, folder)


PONTOON = {"hull": "box((-10, 10) m, (-4, 4) m, (-2, 3) m)", "mass": 320, "cog": "(0, 0, 0)"}


def moored(weather="", vessel="", loading="", lines="", depth=40, turn=0, shift=(0, 0, 0), scale=1):
    """A pontoon `v` of 320 t in `l`, on the four chains of `m`, in `e`. Its origin is amidships at the waterline, unless shifted."""
    return f"""
    let s = {scale}
    let shift = {shift} m
    vessel v {{ hull = translate(rotate(box((-10 m * s, 10 m * s), (-4 m * s, 4 m * s), (-2 m * s, 3 m * s)), {turn} deg), shift)\n{vessel} }}
    loading l {{ vessel = v, weight all {{ mass = 320 t * s^3, cog = shift, radii = (5, 5, 6) m * s }}\n{loading} }}
    line_type chain {{ wet_weight = 400 N/m * s^2, stiffness = 200 MN * s^3, breaking_load = 2000 kN * s^3
                       construction = "studless_chain", nominal_diameter = 48 mm * s }}
    mooring m {{
      for b in [0, 90, 180, 270] deg {{
        let way = (cos(b + {turn} deg), sin(b + {turn} deg), 0)
        let anchor = shift + way * 300 m * s
        line leg {{
          fairlead = shift + way * s * (if abs(sin(b)) < 0.5 then 10 m else 4 m)
          anchor = (anchor.x, anchor.y)
          segment {{ type = chain, length = s * (if abs(sin(b)) < 0.5 then 300 m else 306 m) }}
        }}
      }}
      {lines}
    }}
    environment e {{ depth = {depth} m * s\n{weather} }}
    """


def on_mooring(analysis, fields="", name="r"):
    return (
        f"analysis {name}: {analysis} {{ loading = l, mooring = m, environment = e, panel_size = 2 m * s\n{fields} }}\n"
    )


def plane_lever(breadth, depth, draught, kg, heel):
    """GZ of a rectangle, by clipping its outline."""
    corners = np.array([(-breadth / 2, 0), (breadth / 2, 0), (breadth / 2, depth), (-breadth / 2, depth)]) - (0, kg)
    corners = corners @ np.array([[math.cos(heel), math.sin(heel)], [-math.sin(heel), math.cos(heel)]])

    def wet(level):
        outline = []
        for a, b in zip(corners, np.roll(corners, -1, axis=0), strict=True):
            outline += [a] * int(a[1] <= level)
            if (a[1] <= level) != (b[1] <= level):
                outline.append(a + (b - a) * (level - a[1]) / (b[1] - a[1]))
        (y, z), (next_y, next_z) = np.transpose(outline), np.roll(outline, -1, axis=0).T
        return np.sum(y * next_z - next_y * z) / 2, np.sum((y + next_y) * (y * next_z - next_y * z)) / 6

    area, moment = wet(
        brentq(lambda level: wet(level)[0] - breadth * draught, corners[:, 1].min(), corners[:, 1].max(), xtol=1e-13)
    )
    return -moment / area


REPORTED = """project { title = "Deck barge", number = "B-90", revision = "B", date = date("2026-03-01") }
let cargo_height = 9 m
let lever(heel) = intact.gz(heel)
vessel barge {
  hull = box(x = (0, 90) m, y = (-13.5, 13.5) m, z = (0, 6) m)
  weight lightship { mass = 1400 t, cog = (45, 0, 3.6) m }
  for y in [-12, 12] m { opening vent { at = (45 m, y, 9 m) } }
}
loading laden { vessel = barge, weight cargo { mass = 5000 t, cog = (45 m, 0 m, cargo_height) } }
analysis intact: stability { loading = laden, heels = [0, 20, 40] deg }
check general: imo.is_code_2008.general { stability = intact }
constraint berth {
  require intact.equilibrium.draught <= 10 ft
  require lever(20 deg) == 4.441 m within 2 mm
  require barge.deadweight > 1 t
  clause tide { applies = cargo_height > 10 m, require false }
}
"""
