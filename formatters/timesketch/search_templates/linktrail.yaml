# Search templates: tsctl import-search-templates THIS_FOLDER

- id: d94b114f-9100-4eb8-9fb2-d2c6dbfc1392
  short_name: linktrail_removable_media
  display_name: 'linktrail: Files on USB sticks and other removable media'
  description: 'Targets on a volume that Windows called removable or optical. USB hard disks report as fixed.'
  query_string: '(data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry") AND (drive_type:2 OR drive_type:5)'
  tags: [linktrail]

- id: 58e31d71-4a6b-40b8-a718-f1eddf61b2a4
  short_name: linktrail_network_share
  display_name: 'linktrail: Files on network shares'
  description: 'Targets with a UNC path or on a mapped drive.'
  query_string: '(data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry") AND (drive_type:4 OR (_exists_:network_path AND NOT _exists_:local_path) OR (target_path.keyword:\\\\* AND NOT target_path.keyword:\\\\\?\\* AND NOT target_path.keyword:\\\\wsl*))'
  tags: [linktrail]

- id: 22926c01-10de-467e-95b4-d67686a082cd
  short_name: linktrail_cloud_folder
  display_name: 'linktrail: Files in cloud folders'
  description: 'Targets whose path names a sync client''s folder. This does not show that they were uploaded.'
  query_string: 'target_path:(onedrive OR skydrive OR dropbox OR "google drive" OR "my drive" OR "shared drives" OR iclouddrive OR "icloud drive" OR "box sync" OR nextcloud OR owncloud OR megasync OR "pcloud drive" OR "proton drive") AND NOT target_path:(appdata OR "program files" OR programdata OR windows)'
  tags: [linktrail]

- id: e7616b2e-e8b2-4bff-b949-6bbfa6aa1b98
  short_name: linktrail_phone_or_camera
  display_name: 'linktrail: Files on phones and cameras'
  description: 'Targets on a portable (MTP) device.'
  query_string: '_exists_:device_identifier'
  tags: [linktrail]

- id: de6e3421-ae76-4640-9883-5214ade36ddd
  short_name: linktrail_program_started
  display_name: 'linktrail: Programs in recent items'
  description: 'Programs that a jump list entry or a Recent shortcut names.'
  query_string: '(data_type:"olecf:dest_list:entry" OR found_in:recent) AND (target_path.keyword:*.exe OR target_path.keyword:*.EXE OR target_path.keyword:*.msi OR target_path.keyword:*.scr)'
  tags: [linktrail]

- id: 517b89e2-c8da-4cc6-8af3-397c00851a4f
  short_name: linktrail_pinned
  display_name: 'linktrail: Pinned items'
  description: 'Items pinned in a jump list, to the taskbar or to the Start menu.'
  query_string: '_exists_:pin_position OR found_in:pinned'
  tags: [linktrail]

- id: 099eb4b5-7898-447a-8bfa-ac6b3f6bfb9f
  short_name: linktrail_moved_or_copied
  display_name: 'linktrail: Files that moved between volumes or machines'
  description: 'Targets that are on another volume than the one that gave them their object ID, and those that psort''s analysis tagged.'
  query_string: 'left_birth_volume:true OR tag:moved_or_copied'
  tags: [linktrail]

- id: 61c4618a-1694-42db-a990-4c842c29f52d
  short_name: linktrail_suspicious_shortcut
  display_name: 'linktrail: Shortcuts that look planted'
  description: 'Records with a sign of deception or tampering. Each is a reason to look, not a verdict.'
  query_string: '_exists_:indicators AND _exists_:linktrail_version'
  tags: [linktrail]

- id: 4f3e7728-785d-407c-83b9-85f40ff124c7
  short_name: linktrail_last_used
  display_name: 'linktrail: What each application last used'
  description: 'One row per jump list entry. Its time is that of the last recorded use.'
  query_string: 'data_type:"olecf:dest_list:entry"'
  tags: [linktrail]

- id: b75aa506-f50a-49a5-9c7a-45cc5e6af851
  short_name: linktrail_recovered
  display_name: 'linktrail: Recovered entries and links'
  description: 'Records that were no longer part of their jump list.'
  query_string: '(data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry") AND _exists_:recovered_from'
  tags: [linktrail]
