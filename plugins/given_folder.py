"""The folder that log2timeline was given, which plaso does not tell its parsers."""

import os
from typing import Any

from dfvfs.lib import definitions

from linktrail.plugins.patching import Method, Wraps

_VARIABLE = "LINKTRAIL_GIVEN_FOLDER"  # worker processes inherit it, however they are started


def _learn(original: Method, self: Any, path_specs: Any, *rest: Any) -> Any:
    os.environ.pop(_VARIABLE, None)
    for spec in path_specs or ():
        if spec.type_indicator == definitions.TYPE_INDICATOR_OS:
            os.environ[_VARIABLE] = spec.location
    return original(self, path_specs, *rest)


LEARN_GIVEN_FOLDER = Wraps(
    owner="engine.engine.BaseEngine",
    method="PreprocessSource",
    parameters=("file_system_path_specs",),
    wrapper=_learn,
)


def given_folder() -> str | None:
    return os.environ.get(_VARIABLE)
