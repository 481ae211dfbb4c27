"""Windows shortcuts and jump lists, decoded in full. Nothing here imports plaso.

The public API is the names in `__all__` and the fields of the records that they return.
"""

import os

from linktrail.version import VERSION

__all__ = ["FormatError", "JumpList", "Link", "Problem", "read_jump_list", "read_link"]
__version__ = VERSION

TYPE_CHECKING = False  # importing typing takes longer than all of this module
if TYPE_CHECKING:
    from linktrail.evidence.api import (
        FormatError,
        JumpList,
        Link,
        Problem,
        read_jump_list,
        read_link,
    )
else:

    def __getattr__(name: str) -> object:
        """Load the decoders on first use: the command must first be ready for Ctrl-C."""
        if name not in __all__:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from linktrail.evidence import api

        return getattr(api, name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


# In a checkout, plugins/ and formatters/ lie beside this package and not yet inside it.
_parent = os.path.dirname(__path__[0])
if os.path.isfile(os.path.join(_parent, "plugins", "import_hook.py")):
    __path__.append(_parent)
