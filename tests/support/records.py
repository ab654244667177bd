"""Made waveforms, and writers of the files that hold them."""

import numpy as np

from helpers import run

NETWORKS = {"ac": 'kind = "ac", voltage = 690 V, frequency = 50 Hz', "dc": 'kind = "dc", voltage = 1000 V'}
PHASES = 'phases = ["U1", "U2", "U3"]'


def clock(seconds=1, rate=6400):
    return np.arange(round(seconds * rate)) / rate


def three_phase(time, level=1, hertz=50, tones=(), start=0.3):
    """Volts to neutral. `level` and `hertz` may vary with time, and `tones` are (order, share)."""
    hertz = np.broadcast_to(hertz, time.shape)
    turns = np.concatenate([[0], np.cumsum(np.diff(time) * (hertz[1:] + hertz[:-1]) / 2)])
    angle = 2 * np.pi * (turns - np.arange(3)[:, None] / 3) + start
    return 690 * (2 / 3) ** 0.5 * level * sum(share * np.sin(order * angle) for order, share in ((1, 1), *tones))


def write_csv(path, time, values, header="time [s],U1 [V],U2 [V],U3 [V]", digits=8):
    np.savetxt(
        path, np.vstack([time, values]).T, [f"%.{digits}f"] + ["%.3f"] * len(values), ",", header=header, comments=""
    )


def comtrade_parts(
    time, values, form="BINARY", year=1999, rates=None, ratio=1, multiplier=1, skews=(0, 0, 0), gain=0.025, top=None
):
    """The bytes of a .cfg and a .dat, with one status channel. With no `rates`, the timestamps give the time."""
    gain = {"BINARY32": gain / 1e4, "FLOAT32": 1}.get(form, gain)
    tail = "" if year == 1991 else f",{ratio},1,{'S' if ratio != 1 else 'P'}"
    lines = ["Ship,Meter" + f",{year}" * (year != 1991), f"{len(values) + 1},{len(values)}A,1D"]
    top = top or (2**31 - 1 if form == "BINARY32" else 32767)
    lines += [f"{n + 1},U{n + 1},,,V,{gain / ratio},0,{skews[n]},-{top},{top}{tail}" for n in range(len(values))]
    lines += ["1,trip,0" if year == 1991 else "1,trip,,,0", "50", str(len(rates or ()))]
    lines += [f"{rate},{last}" for rate, last in rates or [(0, len(time))]]
    lines += (
        ["01/02/2024,10:00:00.000000"] * 2 + [form] + [str(multiplier)] * (year > 1991) + ["0,0", "0,0"] * (year > 1999)
    )
    raw = values / gain if form == "FLOAT32" else np.rint(values / gain)
    stamps = np.rint(time * 1e6 / multiplier).astype(np.int64) % 2**32
    if form == "ASCII":
        rows = np.vstack([np.arange(len(time)) + 1, stamps, np.nan_to_num(raw, nan=99999), 0 * time]).T.astype(int)
        data = "".join(",".join(map(str, row)) + "\r\n" for row in rows).encode()
    else:
        kind = {"BINARY": "<i2", "BINARY32": "<i4", "FLOAT32": "<f4"}[form]
        rows = np.zeros(len(time), [("n", "<u4"), ("t", "<u4"), ("a", kind, (len(values),)), ("d", "<u2")])
        rows["n"], rows["t"], rows["a"] = np.arange(len(time)) + 1, stamps, np.nan_to_num(raw.T, nan=-32768)
        data = rows.tobytes()
    return "\r\n".join([*lines, ""]).encode(), data


def write_comtrade(folder, *arguments, **options):
    for suffix, content in zip(("cfg", "dat"), comtrade_parts(*arguments, **options), strict=True):
        (folder / f"r.{suffix}").write_bytes(content)


def quality(file="r.csv", channels=PHASES, network="ac", more="", rule="", inputs=""):
    check = f"check c: {rule} {{ quality = q, {inputs} }}" if rule else ""
    return f"""network n {{ {NETWORKS.get(network, network)} }}
    analysis q: power_quality {{ network = n, record = waveform("{file}", {channels}), {more} }}\n{check}"""


def analysed(folder, time, values, header="time [s],U1 [V],U2 [V],U3 [V]", **options):
    write_csv(folder / "r.csv", time, values, header)
    return run(quality(**options), folder)


def by_clause(result):
    verdicts = {}
    for requirement in result.to_dict()["checks"][0]["requirements"]:
        if verdicts.get(requirement["clause"], "pass") == "pass":
            verdicts[requirement["clause"]] = requirement["verdict"]
    return verdicts
