# Collects only the places where Windows keeps shortcuts and jump lists:
#   log2timeline --filter_file THIS_FILE IMAGE
# Each step of a path is a regular expression, in any case. A folder is taken with all that is in
# it; a desktop can hold anything, so there only .lnk files are taken, to three folders deep.
# Windows.old is the previous installation, which an upgrade leaves behind.
description: Shortcuts and jump lists of Windows Vista to 11
type: include
path_separator: '/'
paths:
- '/Users/.+/AppData/Roaming/Microsoft/(Windows|Office)/Recent'
- '/Users/.+/AppData/Roaming/Microsoft/Windows/Start Menu'
- '/Users/.+/AppData/Roaming/Microsoft/Internet Explorer/Quick Launch'
- '/ProgramData/Microsoft/Windows/Start Menu'
- '/Users/.+/Desktop/.+[.]lnk'
- '/Users/.+/Desktop/.+/.+[.]lnk'
- '/Users/.+/Desktop/.+/.+/.+[.]lnk'
- '/Users/.+/Desktop/.+/.+/.+/.+[.]lnk'
- '/Users/.+/OneDrive.*/Desktop/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/Users/.+/AppData/Roaming/Microsoft/(Windows|Office)/Recent'
- '/Windows[.]old([.]\d+)?/Users/.+/AppData/Roaming/Microsoft/Windows/Start Menu'
- '/Windows[.]old([.]\d+)?/Users/.+/AppData/Roaming/Microsoft/Internet Explorer/Quick Launch'
- '/Windows[.]old([.]\d+)?/ProgramData/Microsoft/Windows/Start Menu'
- '/Windows[.]old([.]\d+)?/Users/.+/Desktop/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/Users/.+/Desktop/.+/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/Users/.+/Desktop/.+/.+/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/Users/.+/Desktop/.+/.+/.+/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/Users/.+/OneDrive.*/Desktop/.+[.]lnk'
---
description: Shortcuts of Windows XP and 2003, whose folder names depend on the language
type: include
path_separator: '/'
paths:
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/(Recent|Start ?Men.+|Men. .+)'
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/.+/Microsoft/Office/(Recent|Zuletzt verwendet|R.cents?|Reciente)'
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/.+/Microsoft/Internet Explorer/Quick Launch'
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+[.]lnk'
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+/.+[.]lnk'
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+/.+/.+[.]lnk'
- '/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+/.+/.+/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/(Recent|Start ?Men.+|Men. .+)'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/.+/Microsoft/Office/(Recent|Zuletzt verwendet|R.cents?|Reciente)'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/.+/Microsoft/Internet Explorer/Quick Launch'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+/.+/.+[.]lnk'
- '/Windows[.]old([.]\d+)?/(Documents and Settings|Dokumente und Einstellungen)/.+/(Desktop|Bureau|Bureaublad|Escritorio)/.+/.+/.+/.+[.]lnk'
