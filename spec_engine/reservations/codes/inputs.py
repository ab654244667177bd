"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "total_row": (
        "A row of a table is the sum of others though no word says so, or is called a total and could be one.",
        "Remove the row if it is a total.",
    ),
    "ambiguous_number": (
        "A cell such as 52.400 could be read in two ways.",
        "Save the file with no thousands separator, and with [%] over percentages.",
    ),
    "doubtful_record": (
        "A measured record is all zeros, or its file has a different one for the same time.",
        "Choose another record, or delete the wrong one.",
    ),
    "wave_file_mismatch": (
        "WAMIT files differ a little from the vessel or the water that they are used for, or cannot be compared.",
        "Use a run for this hull, draught and depth of water.",
    ),
}
