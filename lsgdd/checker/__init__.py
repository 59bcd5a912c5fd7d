"""An independent checker of certificates: integers, fractions and the standard library, and no code of the prover."""
