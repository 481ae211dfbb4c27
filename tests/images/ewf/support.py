"""A made-up disk, and reading an image of it with our reader."""

import random

from linktrail.images.ewf.disk import Disk
from linktrail.images.ewf.index import read_index


def made_up_disk(size, seed=0):
    """Return runs of noise, text, zeros and one repeated byte, which all pack differently."""
    chance, data = random.Random(seed), bytearray()
    while len(data) < size:
        length = chance.randrange(size // 40, size // 12)
        text = b"".join(b"line %d\n" % (len(data) + number) for number in range(length // 7))
        data += chance.randbytes(2 * length) + text[:length] + bytes(length) + b"\xe5" * length
    return bytes(data[:size])


class Reading:
    """All of an image's bytes, the extents that are in doubt, and the warnings."""

    def __init__(self, image):
        disk = Disk(read_index(str(image)))
        self.warnings = []
        disk.warn_through(self.warnings.append)
        with disk.log.watching() as touches:
            self.data = disk.read_at(0, disk.size)
        self.doubted = [extent for touch in touches for extent, _ in touch.flaws]

    def without_doubted(self, data):
        data = bytearray(data)
        for offset, size in self.doubted:
            data[offset : offset + size] = bytes(size)
        return data

    def is_right_where_sure(self, original):
        return self.without_doubted(self.data) == self.without_doubted(original)
