"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "implausible_input": (
        "A figure is beyond what such ships or machines have, or does not fit with the others.",
        "Check the figure and its unit.",
    ),
    "disputed_reading": (
        "Sources disagree on what the rule demands, and only the more lenient reading passes.",
        "Look the point up in the rule book, or meet the stricter reading.",
    ),
    "flawed_record": (
        "A part of a waveform record is missing, clipped, unread or too slowly sampled, and may hide the worst.",
        "Record it again.",
    ),
    "record_mismatch": (
        "A waveform record does not fit its own header, the laws of a circuit, or its network.",
        "Check the file, the channels that are named, and the network.",
    ),
    "demand_not_met": (
        "A check reads the fuel, energy or load of a plant whose sources cannot meet its demand, so they are too low.",
        "Connect more sources, or lower the demand.",
    ),
}
