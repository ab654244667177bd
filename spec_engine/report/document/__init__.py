"""The report's content as plain text and figures, and what composes it from an outcome."""
