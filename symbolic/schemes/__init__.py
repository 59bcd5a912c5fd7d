"""The parameters of association schemes with any number of classes: p, P, Q and q, their structure and feasibility."""

from symbolic.schemes.axioms import NotAScheme
from symbolic.schemes.parameters import Parameters

__all__ = ["NotAScheme", "Parameters"]
