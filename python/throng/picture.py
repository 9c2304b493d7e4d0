"""A drawn frame."""
import os
import uuid

from . import _library as c


class Picture:
    """A notebook shows it. `png` is the bytes of its file."""

    def __init__(self, png: bytes) -> None:
        self.png = png

    def save(self, path: c.FileName) -> None:
        target = os.path.realpath(c.file_name(path))
        hidden = os.path.join(os.path.dirname(target), f".throng-{uuid.uuid4().hex}.part".encode())
        try:
            with open(hidden, "xb") as file:
                file.write(self.png)
            os.replace(hidden, target)
        except OSError as cause:
            raise c.Error(f"{path}: cannot be written ({cause.strerror})", "file") from cause
        finally:
            if os.path.exists(hidden):
                os.remove(hidden)

    def _repr_png_(self) -> bytes:
        return self.png
