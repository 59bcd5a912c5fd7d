"""Concrete objects that know no claim: fields, squares, designs, linked systems, schemes and their files."""
