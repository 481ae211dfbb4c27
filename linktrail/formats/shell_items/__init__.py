"""Item ID lists and the undocumented shell items in them, after the notes of libfwsi."""
