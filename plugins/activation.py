"""Putting linktrail in place: all that the plugin needs or nothing, then each fix that fits."""

from typing import Any

import plaso
from plaso.analysis import manager as analysis_manager
from plaso.engine import yaml_timeliner_file
from plaso.parsers import manager, olecf

from linktrail import formatters
from linktrail.plugins import analysis, parsers
from linktrail.plugins.collected_tables import COLLECTED_TABLES
from linktrail.plugins.patching import Change, Method, Relies, UnexpectedPlaso, Wraps
from linktrail.plugins.plaso_fixes import PLASO_FIXES
from linktrail.plugins.volume_search import VOLUME_SEARCH
from linktrail.plugins.zip_folders import ZIP_FOLDERS

OLDEST_PLASO = 20260720
FIXES = (*PLASO_FIXES, VOLUME_SEARCH, COLLECTED_TABLES, ZIP_FOLDERS)


def _add_time_mappings(original: Method, self: Any) -> None:
    original(self)
    definitions = yaml_timeliner_file.YAMLTimelinerConfigurationFile()
    for definition in definitions.ReadFromFile(str(formatters.TIME_MAPPINGS)):
        known = self._attribute_mappings.get(definition.data_type) or {}
        self._attribute_mappings[definition.data_type] = {**definition.attribute_mappings, **known}


def _add_messages(original: Method, self: Any, path: str, *override: bool) -> None:
    """Read ours after plaso's own definitions; a user's, which override, come later and win."""
    original(self, path, *override)
    if not any(override):
        self._ReadMessageFormattersFile(str(formatters.MESSAGES), override_existing=True)


_TIMELINER = "engine.timeliner.EventDataTimeliner"
_OUTPUT = "output.mediator.OutputMediator"
_MEDIATOR = "parsers.mediator.ParserMediator"
_OLECF = "parsers.olecf.OLECFParser"

# Without these our events would lack their times, or read as something that they are not.
NEEDED: tuple[Change, ...] = (
    Wraps(_TIMELINER, "_ReadConfigurationFile", wrapper=_add_time_mappings),
    Relies(_TIMELINER, "_ReadConfigurationFile", mentions="_attribute_mappings"),
    Wraps(_OUTPUT, "ReadMessageFormattersFromDirectory", _add_messages, parameters=("path",)),
    Wraps(_OUTPUT, "ReadMessageFormattersFromFile", _add_messages, parameters=("path",)),
    Relies(_OUTPUT, "_ReadMessageFormattersFile", mentions="override_existing"),
    Relies(_MEDIATOR, "ProduceEventData", mentions="recovered"),
    Relies(_MEDIATOR, "ProduceWarning", mentions="message"),
    Relies(_OLECF, "ParseFileObject", mentions="_plugins_per_name"),
    Relies(_OLECF, "ParseFileObject", mentions="_default_plugin"),
)


def _check_needs() -> None:
    if int(plaso.__version__[:8]) < OLDEST_PLASO:
        raise UnexpectedPlaso(f"plaso {plaso.__version__} is too old: {OLDEST_PLASO} is needed")
    for change in NEEDED:
        change.check()
    has_parsers = {*parsers.PARSER_NAMES.values()} <= {*manager.ParsersManager._parser_classes}
    has_plugin = parsers.AutomaticListPlugin.NAME in olecf.OLECFParser.GetPluginNames()
    if not (has_parsers and has_plugin):
        raise UnexpectedPlaso("plaso's own parsers for these files are not registered")


def _register() -> None:
    analysis_manager.AnalysisPluginManager.RegisterPlugin(analysis.LinktrailAnalysis)
    for parser in (parsers.LinkParser, parsers.CustomListParser, parsers.CompoundFileParser):
        manager.ParsersManager.DeregisterParser(parser)
        manager.ParsersManager.RegisterParser(parser)
    olecf.OLECFParser.DeregisterPlugin(parsers.AutomaticListPlugin)
    olecf.OLECFParser.RegisterPlugin(parsers.AutomaticListPlugin)


def _apply_fixes() -> list[str]:
    skipped = []
    for fix in FIXES:
        try:
            for change in fix.changes:
                change.check()
        except Exception as error:  # importing a changed module of plaso's can raise anything
            skipped.append(f"{fix.name}: {fix.without_it} ({error})")
            continue
        for change in fix.changes:
            change.apply()
    return skipped


def activate() -> list[str]:
    """Return a line for each fix that was skipped. Raises with plaso left as it was."""
    _check_needs()
    _register()
    for change in NEEDED:
        change.apply()
    return _apply_fixes()
