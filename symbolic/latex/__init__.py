"""Reading LaTeX strictly, and writing it back."""
