"""Files of matrices: `read` takes any supported format, and `write` chooses one by the file's extension."""

from numeric.formats.matrix import Matrix
from numeric.formats.reading import read
from numeric.formats.writing import check_writable, write

__all__ = ["Matrix", "check_writable", "read", "write"]
