
# linktrail's rules for the tagger analyzer. Append this file to Timesketch's tags.yaml.

linktrail_removable_media:
  query_string: '(data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry") AND (drive_type:2 OR drive_type:5)'
  tags: [removable_media]
  save_search: true
  search_name: 'linktrail: Files on USB sticks and other removable media'

linktrail_network_share:
  query_string: '(data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry") AND (drive_type:4 OR (_exists_:network_path AND NOT _exists_:local_path) OR (target_path.keyword:\\\\* AND NOT target_path.keyword:\\\\\?\\* AND NOT target_path.keyword:\\\\wsl*))'
  tags: [network_share]
  save_search: true
  search_name: 'linktrail: Files on network shares'

linktrail_cloud_folder:
  query_string: 'target_path:(onedrive OR skydrive OR dropbox OR "google drive" OR "my drive" OR "shared drives" OR iclouddrive OR "icloud drive" OR "box sync" OR nextcloud OR owncloud OR megasync OR "pcloud drive" OR "proton drive") AND NOT target_path:(appdata OR "program files" OR programdata OR windows)'
  tags: [cloud_folder]
  save_search: true
  search_name: 'linktrail: Files in cloud folders'

linktrail_phone_or_camera:
  query_string: '_exists_:device_identifier'
  tags: [phone_or_camera]
  save_search: true
  search_name: 'linktrail: Files on phones and cameras'

linktrail_program_started:
  query_string: '(data_type:"olecf:dest_list:entry" OR found_in:recent) AND (target_path.keyword:*.exe OR target_path.keyword:*.EXE OR target_path.keyword:*.msi OR target_path.keyword:*.scr)'
  tags: [program_started]
  save_search: true
  search_name: 'linktrail: Programs in recent items'

linktrail_pinned:
  query_string: '_exists_:pin_position OR found_in:pinned'
  tags: [pinned]
  save_search: true
  search_name: 'linktrail: Pinned items'

linktrail_moved_or_copied:
  query_string: 'left_birth_volume:true OR tag:moved_or_copied'
  tags: [moved_or_copied]
  save_search: true
  search_name: 'linktrail: Files that moved between volumes or machines'

linktrail_suspicious_shortcut:
  query_string: '_exists_:indicators AND _exists_:linktrail_version'
  tags: [suspicious_shortcut]
  save_search: true
  search_name: 'linktrail: Shortcuts that look planted'
