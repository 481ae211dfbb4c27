"""The columns of the CSV timelines. A column keeps its place for good: new ones go at the end."""

from linktrail.timeline.contract import LATER_ATTRIBUTES, LATEST_ATTRIBUTES

# Spelled out, so that no change to the order of the contract can move one.
_FIRST_FORMAT = """
    target_path target_source partial_path other_targets target_size shown_arguments title
    application_name application_identifier application_source category found_in entry_number
    highest_entry_number dest_list_version access_count score mru_position pin_position
    usage_summary volume_serial mapped_drive device_identifier remote_host file_reference
    machine_identifier left_birth_volume mac_address mac_vendor owner_sid origin_url
    installer_product window_state hot_key properties item_path indicators indicator_summary
    appended_size appended_sha256 damage recovered_from source_offset linktrail_version

    volume_label local_path network_path relative_path link_target env_var_location
    command_line_arguments working_directory icon_location description path hostname drive_type
    drive_serial_number file_size file_attribute_flags pin_status offset droid_file_identifier
    droid_volume_identifier birth_droid_file_identifier birth_droid_volume_identifier name
    long_name localized_name shell_item_path origin uuid

    data_type parser tag display_name evidence_source sha256_hash
"""
_FIXED = tuple(_FIRST_FORMAT.split())
_TARGET_TIMES = ("last_used", "target_created", "target_modified", "target_accessed")
_FILE_TIMES = ("file_created", "file_modified")

EVENT_COLUMNS = ("message", *_FIXED, *LATER_ATTRIBUTES, *LATEST_ATTRIBUTES)
ITEM_COLUMNS = (
    "message",
    *_TARGET_TIMES,
    *_FIXED,
    *LATER_ATTRIBUTES,
    *_FILE_TIMES,
    *LATEST_ATTRIBUTES,
)
