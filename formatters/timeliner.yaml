# The timestamp_desc of each time, in the format of plaso's timeliner.yaml.
# The stock names keep plaso's descriptions; the others are times that stock plaso does not give.
---
data_type: 'windows:lnk:link'
attribute_mappings:
- {name: 'access_time', description: 'Last Access Time'}
- {name: 'creation_time', description: 'Creation Time'}
- {name: 'modification_time', description: 'Content Modification Time'}
- {name: 'other_access_time', description: 'Property Access Time'}
- {name: 'other_creation_time', description: 'Property Creation Time'}
- {name: 'other_modification_time', description: 'Property Modification Time'}
- {name: 'visit_time', description: 'Property Visit Time'}
- {name: 'other_times', description: 'Other Property Time'}
- {name: 'first_use_time', description: 'First Use Time'}
- {name: 'latest_use_time', description: 'Latest Use Time'}
- {name: 'shortcut_creation_time', description: 'Shortcut Creation Time'}
- {name: 'shortcut_modification_time', description: 'Shortcut Modification Time'}
- {name: 'journal_use_time', description: 'Journal Use Time'}
- {name: 'shortcut_deletion_time', description: 'Shortcut Deletion Time'}
- {name: 'list_modification_time', description: 'Jump List Modification Time'}
- {name: 'target_deletion_time', description: 'Target Deletion Time'}
- {name: 'target_move_time', description: 'Target Move Time'}
---
data_type: 'olecf:dest_list:entry'
attribute_mappings:
- {name: 'modification_time', description: 'Content Modification Time'}
- {name: 'other_access_time', description: 'Property Access Time'}
- {name: 'other_creation_time', description: 'Property Creation Time'}
- {name: 'other_modification_time', description: 'Property Modification Time'}
- {name: 'visit_time', description: 'Property Visit Time'}
- {name: 'other_times', description: 'Other Property Time'}
- {name: 'target_deletion_time', description: 'Target Deletion Time'}
- {name: 'target_move_time', description: 'Target Move Time'}
---
data_type: 'windows:shell_item:file_entry'
attribute_mappings:
- {name: 'access_time', description: 'Last Access Time'}
- {name: 'creation_time', description: 'Creation Time'}
- {name: 'modification_time', description: 'Content Modification Time'}
- {name: 'other_access_time', description: 'Shell Item Access Time'}
- {name: 'other_creation_time', description: 'Shell Item Creation Time'}
- {name: 'other_modification_time', description: 'Shell Item Modification Time'}
- {name: 'visit_time', description: 'Shell Item Visit Time'}
- {name: 'other_times', description: 'Shell Item Deletion Time'}
---
data_type: 'windows:distributed_link_tracking:creation'
attribute_mappings:
- {name: 'creation_time', description: 'Creation Time'}
