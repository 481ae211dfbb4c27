# linktrail's messages, in the format of plaso's formatter definitions. They need no code of
# linktrail's, so a plaso without it can load them with --custom_formatter_definitions.
#
# Each message has linktrail's pieces and then stock plaso's. A piece is left out when its value
# is null. The first two helpers set "ours" or "stock" by who made the event, and each line with
# "hide" then blanks a value of the other kind, so events of stock plaso read as they always did.
---
type: 'conditional'
data_type: 'windows:lnk:link'
custom_helpers:
- {identifier: 'windows_shortcut_linked_path', output_attribute: 'linked_path'}
boolean_helpers:
- {input_attribute: 'linktrail_version', output_attribute: 'ours', value_if_true: 'hide'}
- {input_attribute: 'linktrail_version', output_attribute: 'stock', value_if_false: 'hide'}
- {input_attribute: 'volume_serial', output_attribute: 'volume_word', value_if_true: 'Volume:'}
- {input_attribute: 'left_birth_volume', output_attribute: 'moved', value_if_true: '(came from another volume)'}
- {input_attribute: 'partial_path', output_attribute: 'partial', value_if_true: '(partial path)'}
- {input_attribute: 'application_name', output_attribute: 'named', value_if_true: 'hide'}
- {input_attribute: 'target_path', output_attribute: 'no_target', value_if_false: '(no readable target)'}
- {input_attribute: 'linktrail_version', output_attribute: 'lead', value_if_true: 'Shortcut to'}
- {input_attribute: 'indicator_summary', output_attribute: 'unflagged', value_if_false: 'hide'}
enumeration_helpers:
- input_attribute: 'recovered_from'
  output_attribute: 'recovered'
  values:
    free_space: 'from free space'
    slack: 'from slack'
    orphan_stream: 'from an orphan stream'
    trailing_data: 'from trailing data'
    carved: 'by carving'
- input_attribute: 'found_in'
  output_attribute: 'place'
  values: {recent: null, startup: 'in a Startup folder', start_menu: 'in the Start menu', pinned: 'pinned'}
- input_attribute: 'drive_type'
  output_attribute: 'drive'
  default_value: 'of unknown type'
  values: {0: null, 1: 'no root', 2: 'removable', 3: 'fixed', 4: 'network', 5: 'optical', 6: 'RAM disk'}
- {input_attribute: 'volume_label', output_attribute: 'label', values: {'': null}}
- {input_attribute: 'description', output_attribute: 'comment', values: {'': null}}
- {input_attribute: 'file_attribute_flags', output_attribute: 'attribute_bits', values: {0: null}}
- {input_attribute: 'named', output_attribute: 'application_identifier', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'no_target', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'label', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'drive', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'comment', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'attribute_bits', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'description', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'file_size', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'file_attribute_flags', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'drive_type', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'drive_serial_number', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'volume_label', values: {hide: null}}
# plaso's helper makes linked_path of local_path, so that is where our target goes.
- {input_attribute: 'local_path', output_attribute: 'stock_path', values: {'': ''}}
- {input_attribute: 'ours', output_attribute: 'stock_path', values: {hide: null}}
- {input_attribute: 'target_path', output_attribute: 'local_path', values: {'': ''}}
- {input_attribute: 'ours', output_attribute: 'network_path', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'command_line_arguments', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'env_var_location', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'relative_path', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'working_directory', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'link_target', values: {hide: null}}
- {input_attribute: 'icon_location', output_attribute: 'stock_icon', values: {'': null}}
- {input_attribute: 'ours', output_attribute: 'stock_icon', values: {hide: null}}
- {input_attribute: 'unflagged', output_attribute: 'icon_location', values: {hide: null}}
flags_helpers:
- input_attribute: 'attribute_bits'
  output_attribute: 'attributes'
  values:
    0x1: 'read-only'
    0x2: 'hidden'
    0x4: 'system'
    0x10: 'directory'
    0x20: 'archive'
    0x80: 'normal'
    0x100: 'temporary'
    0x200: 'sparse'
    0x400: 'reparse point'
    0x800: 'compressed'
    0x1000: 'offline'
    0x2000: 'not indexed'
    0x4000: 'encrypted'
    0x8000: 'integrity stream'
    0x20000: 'not scrubbed'
    0x40000: 'recalled on open'
    0x80000: 'kept on this device'
    0x100000: 'not kept on this device'
    0x400000: 'recalled on access'
    0xffa10048: 'undocumented flags'
message:
- '[Recovered {recovered}]'
- '{lead}'
- '{target_path}'
- '{no_target}'
- '{partial}'
- '({place})'
- 'Remote host: {remote_host}'
- 'Indicators: {indicator_summary}'
- 'Arguments: {shown_arguments}'
- 'Also names: {other_targets}'
- 'Title: {title}'
- 'Jump list: {application_name}'
- 'Jump list: AppID {application_identifier}'
- 'Category: {category}'
- '{volume_word}'
- '{label}'
- '{volume_serial}'
- '{drive}'
- 'Mapped drive: {mapped_drive}'
- '{moved}'
- 'Size: {target_size}'
- 'Machine: {machine_identifier}'
- 'Attributes: {attributes}'
- 'Origin URL: {origin_url}'
- 'Window: {window_state}'
- 'Hot key: {hot_key}'
- 'Product: {installer_product}'
- 'Appended: {appended_size} bytes'
- 'Comment: {comment}'
- 'Icon: {icon_location}'
- 'Damaged: {damage}'
- '[{description}]'
- 'File size: {file_size}'
- 'File attribute flags: 0x{file_attribute_flags:08x}'
- 'Drive type: {drive_type}'
- 'Drive serial number: 0x{drive_serial_number:08x}'
- 'Volume label: {volume_label}'
- 'Local path: {stock_path}'
- 'Network path: {network_path}'
- 'cmd arguments: {command_line_arguments}'
- 'env location: {env_var_location}'
- 'Relative path: {relative_path}'
- 'Working dir: {working_directory}'
- 'Icon location: {stock_icon}'
- 'Link target: {link_target}'
short_message:
- '[Recovered {recovered}]'
- '{lead}'
- '[{description}]'
- '{linked_path}'
- '{partial}'
- '{shown_arguments}'
- '{command_line_arguments}'
short_source: 'LNK'
source: 'Windows Shortcut'
---
type: 'conditional'
data_type: 'olecf:dest_list:entry'
boolean_helpers:
- {input_attribute: 'linktrail_version', output_attribute: 'ours', value_if_true: 'hide'}
- {input_attribute: 'linktrail_version', output_attribute: 'stock', value_if_false: 'hide'}
- {input_attribute: 'volume_serial', output_attribute: 'volume_word', value_if_true: 'Volume:'}
- {input_attribute: 'left_birth_volume', output_attribute: 'moved', value_if_true: '(came from another volume)'}
- {input_attribute: 'partial_path', output_attribute: 'partial', value_if_true: '(partial path)'}
- {input_attribute: 'application_name', output_attribute: 'named', value_if_true: 'hide'}
- {input_attribute: 'target_path', output_attribute: 'no_target', value_if_false: '(no readable target)'}
- {input_attribute: 'linktrail_version', output_attribute: 'verb', value_if_true: 'last used'}
- {input_attribute: 'application_identifier', output_attribute: 'nameless', value_if_false: 'An unknown application'}
- {input_attribute: 'remote_host', output_attribute: 'remote', value_if_true: 'hide'}
- {input_attribute: 'remote_host', output_attribute: 'local', value_if_false: 'hide'}
enumeration_helpers:
- {input_attribute: 'target_path', output_attribute: 'program', values: {'': null}}
- {input_attribute: 'local', output_attribute: 'program', values: {hide: null}}
- {input_attribute: 'remote', output_attribute: 'target_path', values: {hide: null}}
- input_attribute: 'recovered_from'
  output_attribute: 'recovered'
  values:
    free_space: 'from free space'
    slack: 'from slack'
    orphan_stream: 'from an orphan stream'
    trailing_data: 'from trailing data'
    carved: 'by carving'
- input_attribute: 'drive_type'
  output_attribute: 'drive'
  default_value: 'of unknown type'
  values: {0: null, 1: 'no root', 2: 'removable', 3: 'fixed', 4: 'network', 5: 'optical', 6: 'RAM disk'}
- {input_attribute: 'volume_label', output_attribute: 'label', values: {'': null}}
- input_attribute: 'pin_status'
  output_attribute: 'pin_status'
  default_value: 'UNKNOWN'
  values: {-1: 'Unpinned', 0: 'Pinned'}
- {input_attribute: 'named', output_attribute: 'application_identifier', values: {hide: null}}
- {input_attribute: 'named', output_attribute: 'nameless', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'no_target', values: {hide: null}}
- {input_attribute: 'stock', output_attribute: 'nameless', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'pin_status', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'hostname', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'path', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'droid_volume_identifier', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'droid_file_identifier', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'birth_droid_volume_identifier', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'birth_droid_file_identifier', values: {hide: null}}
message:
- '[Recovered {recovered}]'
- '{application_name}'
- 'Application {application_identifier}'
- '{nameless}'
- '{verb}'
- 'host {remote_host}'
- '{target_path}'
- '{no_target}'
- '{partial}'
- '({usage_summary})'
- 'Program: {program}'
- 'Indicators: {indicator_summary}'
- 'Arguments: {shown_arguments}'
- 'Also names: {other_targets}'
- 'Title: {title}'
- '{volume_word}'
- '{label}'
- '{volume_serial}'
- '{drive}'
- 'Mapped drive: {mapped_drive}'
- '{moved}'
- 'Machine: {machine_identifier}'
- 'Origin URL: {origin_url}'
- 'Entry: {entry_number}'
- 'Damaged: {damage}'
- 'Pin status: {pin_status}'
- 'Hostname: {hostname}'
- 'Path: {path}'
- 'Droid volume identifier: {droid_volume_identifier}'
- 'Droid file identifier: {droid_file_identifier}'
- 'Birth droid volume identifier: {birth_droid_volume_identifier}'
- 'Birth droid file identifier: {birth_droid_file_identifier}'
short_message:
- '[Recovered {recovered}]'
- '{application_name}'
- 'Application {application_identifier}'
- '{nameless}'
- '{verb}'
- 'host {remote_host}'
- '{target_path}'
- '{no_target}'
- '{partial}'
- 'Entry: {entry_number}'
- 'Pin status: {pin_status}'
- 'Path: {path}'
short_source: 'OLECF'
source: 'OLECF Dest list entry'
---
type: 'conditional'
data_type: 'windows:shell_item:file_entry'
custom_helpers:
- {identifier: 'shell_item_file_entry_name', output_attribute: 'file_entry_name'}
boolean_helpers:
- {input_attribute: 'linktrail_version', output_attribute: 'ours', value_if_true: 'hide'}
- {input_attribute: 'linktrail_version', output_attribute: 'stock', value_if_false: 'hide'}
enumeration_helpers:
- input_attribute: 'recovered_from'
  output_attribute: 'recovered'
  values:
    free_space: 'from free space'
    slack: 'from slack'
    orphan_stream: 'from an orphan stream'
    trailing_data: 'from trailing data'
    carved: 'by carving'
- {input_attribute: 'origin', output_attribute: 'recorded_in', values: {'': null}}
- {input_attribute: 'stock', output_attribute: 'recorded_in', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'name', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'long_name', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'shell_item_path', values: {hide: null}}
- {input_attribute: 'ours', output_attribute: 'origin', values: {hide: null}}
message:
- '[Recovered {recovered}]'
- 'Path element {item_path}'
- 'Recorded in: {recorded_in}'
- 'Name: {name}'
- 'Long name: {long_name}'
- 'Localized name: {localized_name}'
- 'NTFS file reference: {file_reference}'
- 'Shell item path: {shell_item_path}'
- 'Origin: {origin}'
- 'Damaged: {damage}'
short_message:
- '[Recovered {recovered}]'
- 'Path element {item_path}'
- 'Name: {file_entry_name}'
- 'NTFS file reference: {file_reference}'
- 'Origin: {origin}'
short_source: 'FILE'
source: 'File entry shell item'
---
type: 'conditional'
data_type: 'windows:distributed_link_tracking:creation'
boolean_helpers:
- {input_attribute: 'linktrail_version', output_attribute: 'lead', value_if_true: 'Object ID'}
enumeration_helpers:
- input_attribute: 'recovered_from'
  output_attribute: 'recovered'
  values:
    free_space: 'from free space'
    slack: 'from slack'
    orphan_stream: 'from an orphan stream'
    trailing_data: 'from trailing data'
    carved: 'by carving'
message:
- '[Recovered {recovered}]'
- '{lead}'
- 'of {item_path}:'
- '{uuid}'
- 'MAC address: {mac_address}'
- '({mac_vendor})'
- 'Origin: {origin}'
- 'Damaged: {damage}'
short_message:
- '[Recovered {recovered}]'
- '{lead}'
- 'of {item_path}:'
- '{uuid}'
- 'Origin: {origin}'
short_source: 'LOG'
source: 'System'
