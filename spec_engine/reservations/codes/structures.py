"""For each code: when it is raised, and how it is closed."""

CODES: dict[str, tuple[str, str]] = {
    "fit_error": (
        "A formula that was fitted to tests or calculations may be out by more than a requirement has to spare.",
        "Use a safety factor that covers the error of the fit.",
    ),
}
