"""The paper, a module per topic: derivations from the definitions, and the claims that test what is printed."""
