"""Exact algebra that knows no paper: scalars, signs, matrices, schemes, the LaTeX reader and claims."""
