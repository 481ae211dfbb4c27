
# linktrail's rules for the tagger analyzer. Append this file to Timesketch's tags.yaml.
# Each has the query of the search template with its name; that of `use` is linktrail_uses.

linktrail_use:
  query_string: >-
    _exists_:use_kind
    OR (linktrail_version:"1.1.0" AND use_evidence:used AND (
    timestamp_desc:("First Use Time" OR "Latest Use Time")
    OR (data_type:"olecf:dest_list:entry" AND timestamp_desc:("Content Modification Time" OR "Not a time"))))
  tags: [use]
  save_search: true
  search_name: 'linktrail: Uses'

linktrail_startup_shortcut:
  query_string: 'data_type:"windows:lnk:link" AND found_in:startup'
  tags: [startup_shortcut]
  save_search: true
  search_name: 'linktrail: Shortcuts in a Startup folder'

linktrail_removable_media:
  query_string: >-
    (data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry")
    AND (drive_type:2 OR drive_type:5)
  tags: [removable_media]
  save_search: true
  search_name: 'linktrail: Files on USB sticks and other removable media'

linktrail_network_share:
  query_string: >-
    target_kinds:share
    OR (linktrail_version:"1.0.0" AND (data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry")
    AND (drive_type:4 OR _exists_:mapped_drive OR target_path.keyword:/\\\\[?.]\\[uU][nN][cC]\\.*/
    OR (target_path.keyword:/\\\\.*/ AND NOT target_path.keyword:/\\\\([?.]\\|[wW][sS][lL][$.]).*/)))
  tags: [network_share]
  save_search: true
  search_name: 'linktrail: Files on network shares'

linktrail_cloud_folder:
  query_string: >-
    target_kinds:cloud
    OR (linktrail_version:"1.0.0" AND (
    target_path.keyword:/.:\\Users\\[^\\]+\\(Box|MEGA)(\\.*)?/
    OR target_path.keyword:/https:\/\/([^\/]+\.sharepoint\.com|d\.docs\.live\.net)\/.*/
    OR (target_path.keyword:/(.*\\)?(OneDrive( - [^\\]+)?|SkyDrive|Dropbox( \([^\\]+)?|Google Drive|My Drive|Shared drives|iCloud ?Drive|Box Sync|Nextcloud|ownCloud|MEGAsync|pCloud Drive|Proton Drive)(\\.*)?/
    AND NOT target_path.keyword:/.*\\(AppData|Program Files[^\\]*|ProgramData|Windows|WINDOWS)\\.*/)))
  tags: [cloud_folder]
  save_search: true
  search_name: 'linktrail: Files in cloud folders'

linktrail_phone_or_camera:
  query_string: '_exists_:device_identifier AND _exists_:linktrail_version'
  tags: [phone_or_camera]
  save_search: true
  search_name: 'linktrail: Files on phones and cameras'

linktrail_program_started:
  query_string: >-
    (target_kinds:program AND use_evidence:used)
    OR (linktrail_version:"1.0.0" AND (data_type:"olecf:dest_list:entry" OR found_in:recent)
    AND target_path.keyword:/.*\.([eE][xX][eE]|[cC][oO][mM]|[sS][cC][rR]|[mM][sS][iIcC]|[cC][pP][lL])/
    AND NOT target_path.keyword:/[a-zA-Z]+:\/\/.*/)
  tags: [program_started]
  save_search: true
  search_name: 'linktrail: Programs in recent items'

linktrail_pinned:
  query_string: >-
    (data_type:"olecf:dest_list:entry" AND usage_summary:pinned)
    OR (data_type:"windows:lnk:link" AND found_in:pinned)
  tags: [pinned]
  save_search: true
  search_name: 'linktrail: Pinned items'

linktrail_moved_or_copied:
  query_string: 'left_birth_volume:true OR tag:moved_or_copied'
  tags: [moved_or_copied]
  save_search: true
  search_name: 'linktrail: Files that moved between volumes or machines'

linktrail_suspicious_shortcut:
  query_string: '_exists_:indicator_summary AND _exists_:linktrail_version'
  tags: [suspicious_shortcut]
  save_search: true
  search_name: 'linktrail: Shortcuts that look planted'

linktrail_target_gone:
  query_string: 'target_status:(recycled OR deleted OR missing)'
  tags: [target_gone]
  save_search: true
  search_name: 'linktrail: Targets that are gone'

linktrail_target_moved:
  query_string: 'target_status:moved'
  tags: [target_moved]
  save_search: true
  search_name: 'linktrail: Targets that were moved or renamed'
