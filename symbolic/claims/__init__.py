"""Claims about printed formulas, the derivations that they rest on, and their verdicts."""
