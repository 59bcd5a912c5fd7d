"""The site: the notebooks, the manual, and the pages that are written from a fresh audit."""
