"""A finished map."""

import os

from . import _native

PNG_WIDTH = 2000
NOTEBOOK_WIDTH = 900


class Map:
    """A map or diagram. As the last line of a notebook's cell, it shows itself."""

    def __init__(self, native: _native.Map) -> None:
        self._native = native

    def svg(self) -> str:
        return self._native.svg()

    def png(self, width: int = PNG_WIDTH) -> bytes:
        return self._native.png(width)

    def save(self, path: str | os.PathLike[str], width: int = PNG_WIDTH) -> None:
        """As SVG or PNG, by the extension. It replaces no file but an earlier figure of Kohorta's."""
        self._native.save(path, width)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        # Not SVG: thousands of outlines would swell the notebook, and two maps on a page would share their ids.
        return self.png(2 * NOTEBOOK_WIDTH), {"width": NOTEBOOK_WIDTH}
