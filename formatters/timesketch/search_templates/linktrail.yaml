# Search templates: tsctl import-search-templates THIS_FOLDER
# An import replaces the template that has the same id, so an id never changes.

# The examiner's questions. Uses of release 1.1.0 lack use_kind, and are found once they are tagged.
# An entry with link_refreshed dates no use of its volume, so the queries on volumes leave it out.

- id: 2ae5603e-dfa6-4f45-a1c7-3faa6d1922db
  short_name: linktrail_actions
  display_name: 'linktrail: Each action once'
  description: 'One row for each action. Run psort --analysis linktrail before the upload, or upload linktrail timeline --uses --distinct.'
  query_string: >-
    tag:distinct_use
  tags: [linktrail]

- id: 200dd10d-25f1-494d-ad28-3764eec1b732
  short_name: linktrail_one_user
  display_name: 'linktrail: Uses by one user'
  description: 'The uses that one profile holds. Add AND tag:distinct_use for each action once.'
  query_string: >-
    (_exists_:use_kind OR tag:use) AND user_profile.keyword:"{{ user }}"
  parameters:
    - name: user
      description: 'The profile, spelled as in user_profile'
  tags: [linktrail]

- id: b55f55ce-578c-408a-917d-df6dc61335f4
  short_name: linktrail_one_file
  display_name: 'linktrail: Uses of one file'
  description: 'Uses, moves and deletions of the targets whose path, then or now, has these words in this order.'
  query_string: >-
    (_exists_:use_kind OR tag:use OR timestamp_desc:("Target Move Time" OR "Target Deletion Time"))
    AND (target_path:"{{ path }}" OR current_path:"{{ path }}")
  parameters:
    - name: path
      description: 'A name, a path, a folder or a share'
  tags: [linktrail]

- id: 24a9ecdd-bbaa-474d-baf4-58e021fb2b08
  short_name: linktrail_stick_uses
  display_name: 'linktrail: Uses on USB sticks'
  description: 'Uses on removable and optical volumes, without entries whose path may be a later one. USB hard disks report as fixed.'
  query_string: >-
    (_exists_:use_kind OR tag:use) AND drive_type:(2 OR 5) AND NOT link_refreshed:true
  tags: [linktrail]

- id: e031d6a3-be43-4be9-ab8e-060fd38a2f60
  short_name: linktrail_one_volume
  display_name: 'linktrail: Uses on one stick or disk'
  description: 'Uses on the volume with this serial, without entries whose path may be a later one. Clones share a serial.'
  query_string: >-
    (_exists_:use_kind OR tag:use) AND volume_serial:"{{ serial }}" AND NOT link_refreshed:true
  parameters:
    - name: serial
      description: 'The volume serial, such as 307A-8A81'
  tags: [linktrail]

- id: feb87880-b303-4c7a-b2cf-5dccce10d601
  short_name: linktrail_share_uses
  display_name: 'linktrail: Uses on network shares'
  description: 'Uses with a UNC path or on a mapped drive, without entries whose path may be a later one.'
  query_string: >-
    (_exists_:use_kind OR tag:use) AND target_kinds:share AND NOT link_refreshed:true
  tags: [linktrail]

- id: f4722828-1a80-4737-b571-a598ab547d43
  short_name: linktrail_gone_files
  display_name: 'linktrail: Uses of files that are gone'
  description: 'Uses and deletions of targets that are in the recycle bin, deleted or missing. A move to another volume looks the same.'
  query_string: >-
    (_exists_:use_kind OR tag:use OR timestamp_desc:"Target Deletion Time")
    AND target_status:(recycled OR deleted OR missing)
  tags: [linktrail]

- id: de1c2dac-2c7a-4cc0-bada-c5b59be8ee1f
  short_name: linktrail_journal_uses
  display_name: 'linktrail: Uses that the change journal shows'
  description: 'Uses that no shortcut still dates. The folder may have been another, and the journal covers only journal_period.'
  query_string: >-
    use_kind:"journal use"
  tags: [linktrail]

# All rows of a tag, and of a kind of record.
# The index cuts paths into words, so these queries ask for what linktrail found out about a path.
# Events of linktrail 1.0.0 lack target_kinds: for them alone, three queries match the path itself.

- id: aaf3b1fe-6818-42aa-9147-bf0e6a90e366
  short_name: linktrail_startup_shortcut
  display_name: 'linktrail: Shortcuts in a Startup folder'
  description: 'Windows starts these at a logon, unless they are disabled. This does not show that they ran.'
  query_string: >-
    data_type:"windows:lnk:link" AND found_in:startup
  tags: [linktrail]

- id: d94b114f-9100-4eb8-9fb2-d2c6dbfc1392
  short_name: linktrail_removable_media
  display_name: 'linktrail: Files on USB sticks and other removable media'
  description: 'Targets on a volume that Windows called removable or optical. USB hard disks report as fixed.'
  query_string: >-
    (data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry")
    AND (drive_type:2 OR drive_type:5)
  tags: [linktrail]

- id: 58e31d71-4a6b-40b8-a718-f1eddf61b2a4
  short_name: linktrail_network_share
  display_name: 'linktrail: Files on network shares'
  description: 'Targets with a UNC path or on a mapped drive.'
  query_string: >-
    target_kinds:share
    OR (linktrail_version:"1.0.0" AND (data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry")
    AND (drive_type:4 OR _exists_:mapped_drive OR target_path.keyword:/\\\\[?.]\\[uU][nN][cC]\\.*/
    OR (target_path.keyword:/\\\\.*/ AND NOT target_path.keyword:/\\\\([?.]\\|[wW][sS][lL][$.]).*/)))
  tags: [linktrail]

- id: 22926c01-10de-467e-95b4-d67686a082cd
  short_name: linktrail_cloud_folder
  display_name: 'linktrail: Files in cloud folders'
  description: 'Targets in a sync client''s folder or at its address. This does not show that they were uploaded.'
  query_string: >-
    target_kinds:cloud
    OR (linktrail_version:"1.0.0" AND (
    target_path.keyword:/.:\\Users\\[^\\]+\\(Box|MEGA)(\\.*)?/
    OR target_path.keyword:/https:\/\/([^\/]+\.sharepoint\.com|d\.docs\.live\.net)\/.*/
    OR (target_path.keyword:/(.*\\)?(OneDrive( - [^\\]+)?|SkyDrive|Dropbox( \([^\\]+)?|Google Drive|My Drive|Shared drives|iCloud ?Drive|Box Sync|Nextcloud|ownCloud|MEGAsync|pCloud Drive|Proton Drive)(\\.*)?/
    AND NOT target_path.keyword:/.*\\(AppData|Program Files[^\\]*|ProgramData|Windows|WINDOWS)\\.*/)))
  tags: [linktrail]

- id: e7616b2e-e8b2-4bff-b949-6bbfa6aa1b98
  short_name: linktrail_phone_or_camera
  display_name: 'linktrail: Files on phones and cameras'
  description: 'Targets on a portable (MTP) device.'
  query_string: '_exists_:device_identifier AND _exists_:linktrail_version'
  tags: [linktrail]

- id: de6e3421-ae76-4640-9883-5214ade36ddd
  short_name: linktrail_program_started
  display_name: 'linktrail: Programs in recent items'
  description: 'Programs that a used jump list entry or a Recent shortcut names.'
  query_string: >-
    (target_kinds:program AND use_evidence:used)
    OR (linktrail_version:"1.0.0" AND (data_type:"olecf:dest_list:entry" OR found_in:recent)
    AND target_path.keyword:/.*\.([eE][xX][eE]|[cC][oO][mM]|[sS][cC][rR]|[mM][sS][iIcC]|[cC][pP][lL])/
    AND NOT target_path.keyword:/[a-zA-Z]+:\/\/.*/)
  tags: [linktrail]

- id: 517b89e2-c8da-4cc6-8af3-397c00851a4f
  short_name: linktrail_pinned
  display_name: 'linktrail: Pinned items'
  description: 'Items pinned in a jump list, to the taskbar or to the Start menu.'
  query_string: >-
    (data_type:"olecf:dest_list:entry" AND usage_summary:pinned)
    OR (data_type:"windows:lnk:link" AND found_in:pinned)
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
  description: 'Records with a sign of deception or tampering. Each is a reason to look, not proof.'
  query_string: '_exists_:indicator_summary AND _exists_:linktrail_version'
  tags: [linktrail]

- id: b0d0c9a3-6f0e-4c57-9a55-3e7a41d2c816
  short_name: linktrail_target_gone
  display_name: 'linktrail: Targets that are gone'
  description: 'Targets that are in the recycle bin, deleted or missing. A move to another volume looks the same.'
  query_string: 'target_status:(recycled OR deleted OR missing)'
  tags: [linktrail]

- id: 7c3f5e92-1b84-4d0a-8e67-a95d20f4b3c1
  short_name: linktrail_target_moved
  display_name: 'linktrail: Targets that were moved or renamed'
  description: 'Targets that are under another path on the same volume. current_path says where.'
  query_string: 'target_status:moved'
  tags: [linktrail]

- id: e2a86b14-93d7-4f25-b0c8-5d1f7c64a9e3
  short_name: linktrail_uses
  display_name: 'linktrail: Uses of files and programs'
  description: 'Every row that dates a use. One action can have several.'
  query_string: >-
    _exists_:use_kind
    OR (linktrail_version:"1.1.0" AND use_evidence:used AND (
    timestamp_desc:("First Use Time" OR "Latest Use Time")
    OR (data_type:"olecf:dest_list:entry" AND timestamp_desc:("Content Modification Time" OR "Not a time"))))
  tags: [linktrail]

- id: 4f3e7728-785d-407c-83b9-85f40ff124c7
  short_name: linktrail_last_used
  display_name: 'linktrail: Jump list entries'
  description: 'One row per entry. Its time is that of the last use only where use_evidence is "used".'
  query_string: >-
    data_type:"olecf:dest_list:entry"
    AND timestamp_desc.keyword:("Content Modification Time" OR "Not a time")
  tags: [linktrail]

- id: 49f1d7c0-2ae5-4b93-a3d6-c80b6e15f274
  short_name: linktrail_deleted_shortcuts
  display_name: 'linktrail: Deleted shortcuts and jump lists'
  description: 'Records of files that were themselves deleted, from an image or a collected $MFT.'
  query_string: >-
    (data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry")
    AND recovered_from:deleted_file
  tags: [linktrail]

- id: b75aa506-f50a-49a5-9c7a-45cc5e6af851
  short_name: linktrail_recovered
  display_name: 'linktrail: Recovered entries and links'
  description: 'Records from unused space or deleted files. recovered_from says which.'
  query_string: >-
    (data_type:"windows:lnk:link" OR data_type:"olecf:dest_list:entry")
    AND _exists_:recovered_from
  tags: [linktrail]
