"""Constructions of designs and linked systems, one to a module, and the planner that chooses among them."""
