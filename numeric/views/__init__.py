"""Designs, linked systems and schemes as graphs and as pictures."""
