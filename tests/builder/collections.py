"""Evidence as it is handed over: collections, and archives of them. 7z and zip are Debian's."""

import csv
import hashlib
import io
import json
import subprocess
import tarfile
import tempfile
import uuid
import zipfile
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from tests.builder import images
from tests.builder.links import link_to

Files = Mapping[str, bytes]

RECENT = "Users/ann/AppData/Roaming/Microsoft/Windows/Recent"
SHORTCUTS = {
    f"{RECENT}/{name}.lnk": bytes(link_to(rf"C:\Work\{name}"))
    for name in ("plan.docx", "café, 50%.txt", "план.txt")
}
KAPE_LOG = "2026-03-20T10_00_00_1234567_CopyLog.csv"
KAPE_CONSOLE = "2026-03-20T10_00_00_1234567_ConsoleLog.txt"
KAPE_COLUMNS = [
    "CopiedTimestamp",
    "SourceFile",
    "DestinationFile",
    "FileSize",
    "SourceFileSha1",
    "DeferredCopy",
    "CreatedOnUtc",
    "ModifiedOnUtc",
    "LastAccessedOnUtc",
    "CopyDuration",
]
ORC_LOG = "GetThis.csv"
METADATA = "results/Windows.Triage.Targets%2FAll Matches Metadata.json"
UPLOADS = "results/Windows.Triage.Targets%2FUploads.json"


def logged_times(number: int) -> tuple[str, str]:
    """Return the creation and modification time that the logs give the file of this number."""
    return f"2026-03-02 08:0{number}:01.1234560", f"2026-03-14 17:0{number}:02.5000000"


def _windows_path(path: str, source: str = "C:") -> str:
    return f"{source}\\" + path.replace("/", "\\")


def under(folder: str, files: Files) -> dict[str, bytes]:
    return {f"{folder}/{path}": data for path, data in files.items()}


def _folder_for(source: str) -> str:
    return source.replace(":", "").strip("\\").replace("\\", "/")


def kape_rows(files: Files = SHORTCUTS, source: str = "C:") -> list[dict[str, object]]:
    return [
        {
            "CopiedTimestamp": "2026-03-20 10:00:01.0000000",
            "SourceFile": _windows_path(path, source),
            "DestinationFile": _windows_path(f"out/{_folder_for(source)}/{path}", "F:"),
            "FileSize": len(data),
            "SourceFileSha1": hashlib.sha1(data).hexdigest().upper(),
            "DeferredCopy": False,
            "CreatedOnUtc": logged_times(number)[0],
            "ModifiedOnUtc": logged_times(number)[1],
            "LastAccessedOnUtc": "2026-03-19 09:00:00.0000000",
            "CopyDuration": "00:00:00.0156220",
        }
        for number, (path, data) in enumerate(files.items())
    ]


def kape_log(rows: list[dict[str, object]], **dialect: object) -> str:
    text = io.StringIO()
    writer = csv.DictWriter(text, KAPE_COLUMNS, **dialect)
    writer.writeheader()
    writer.writerows(rows)
    return text.getvalue()


def kape_console(machine: str, drive: str = "C:") -> bytes:
    return (
        f"[2026-03-20 10:00:00.1 | INF] Command line:   --tsource {drive} --tdest F:\\out\r\n"
        f"[2026-03-20 10:00:00.2 | INF] System info: Machine name: {machine}, 64-bit: True\r\n"
    ).encode()


def kape(
    host: str | None = "WS-01", files: Files = SHORTCUTS, source: str = "C:"
) -> dict[str, bytes]:
    logs = {KAPE_LOG: kape_log(kape_rows(files, source)).encode("utf-8-sig")}
    if host:
        logs[KAPE_CONSOLE] = kape_console(host, source)
    return {**under(_folder_for(source), files), **logs}


def kape_long_names() -> dict[str, bytes]:
    """Every file is where KAPE puts one whose path is too long."""
    rows, files = kape_rows(), {}
    for number, (row, data) in enumerate(zip(rows, SHORTCUTS.values(), strict=True)):
        stem = f"LongFileNames/{uuid.UUID(int=number)}"
        row["DestinationFile"] = _windows_path(f"out/{stem}.lnk", "F:")
        files |= {f"{stem}.lnk": data, f"{stem}_OriginalPathInfo.txt": row["SourceFile"].encode()}
    return {**files, KAPE_LOG: kape_log(rows).encode(), KAPE_CONSOLE: kape_console("WS-01")}


def csv_table(rows: list[dict[str, object]]) -> bytes:
    """A cell that holds an object has it as indented JSON."""
    writer = csv.DictWriter(text := io.StringIO(), [*rows[0]])
    writer.writeheader()
    for row in rows:
        objects = {k: json.dumps(v, indent=1) for k, v in row.items() if isinstance(v, dict)}
        writer.writerow(row | objects)
    return text.getvalue().encode()


def orc_rows(files: Files = SHORTCUTS) -> list[dict[str, object]]:
    return [
        {
            "ComputerName": "WS-01",
            "VolumeID": "0x00C0FFEE12345678",
            "FullName": _windows_path(path, ""),
            "SampleName": f"links\\A0C0FFEE12345678_100000000002A_{number + 64:X}_4_"
            f"{Path(path).name.replace(' ', '_')}_{{{uuid.UUID(int=0)}}}.data",
            "SizeInBytes": len(data),
            "MD5": hashlib.md5(data).hexdigest().upper(),
            "SHA1": "",
            "CreationDate": logged_times(number)[0],
            "LastModificationDate": logged_times(number)[1],
            "RecordInUse": "Y",
        }
        for number, (path, data) in enumerate(files.items())
    ]


def orc(files: Files = SHORTCUTS) -> dict[str, bytes]:
    """What one of DFIR ORC's inner archives holds."""
    rows = orc_rows(files)
    names = (row["SampleName"].replace("\\", "/") for row in rows)
    return {**dict(zip(names, files.values(), strict=True)), ORC_LOG: csv_table(rows)}


def json_lines(rows: list[dict[str, object]]) -> bytes:
    return "".join(json.dumps(row, ensure_ascii=False) + "\n" for row in rows).encode()


def velociraptor(
    host: str = "WS-01", accessor: str = "auto", drive: str = "C:"
) -> dict[str, bytes]:
    """`drive` may go on with folders, which are parted by slashes."""
    device = "\\\\.\\" if accessor == "ntfs" else ""
    metadata, uploads, files = [], [], {}
    for number, (path, data) in enumerate(SHORTCUTS.items()):
        created, modified = (f"{time.replace(' ', 'T')}Z" for time in logged_times(number))
        source = {"SourceFile": _windows_path(f"{device}{drive}/{path}", "")[1:]}
        metadata.append({**source, "Size": len(data), "Created": created, "Modified": modified})
        uploads.append({**source, "SourceFileSha256": hashlib.sha256(data).hexdigest()})
        files[f"uploads/{accessor}/{quote(device + drive)}/{quote(path, safe='/ ,')}"] = data
    return {
        "client_info.json": json.dumps({"Hostname": host, "OS": "windows"}, indent=1).encode(),
        METADATA: json_lines(metadata),
        UPLOADS: json_lines(uploads),
        **files,
    }


def zipped(files: Files, method: int = zipfile.ZIP_DEFLATED) -> bytes:
    with zipfile.ZipFile(file := io.BytesIO(), "w", method) as archive:
        for path, data in files.items():
            archive.writestr(path, data)
    return file.getvalue()


def tarred(files: Files, compression: str = "", **options: object) -> bytes:
    with tarfile.open(None, f"w:{compression}", file := io.BytesIO(), **options) as archive:
        for path, data in files.items():
            member = tarfile.TarInfo(path)
            member.size, member.mtime = len(data), 1772442000
            archive.addfile(member, io.BytesIO(data))
    return file.getvalue()


def packed_folder(folder: Path, command: str) -> bytes:
    """Run a program such as `7z a -tzip` or `zip -r`, which takes an archive and then files."""
    with tempfile.TemporaryDirectory() as scratch:
        archive = Path(scratch, "archive.out")
        arguments = [*command.split(), archive, "."]
        environment = {"LC_ALL": "C.UTF-8", "PATH": "/usr/bin:/bin"}
        subprocess.run(arguments, cwd=folder, env=environment, check=True, capture_output=True)
        return archive.read_bytes()


def packed(files: Files, command: str) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        return packed_folder(images.write_files(Path(scratch), files), command)


def ntfs(files: Files) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        folder = images.write_files(Path(scratch, "files"), files)
        return images.ntfs(folder, Path(scratch, "volume.raw"), mebibytes=4).read_bytes()


def virtual_disk(volume: bytes, kind: str = "vhdx", *options: str) -> bytes:
    with tempfile.TemporaryDirectory() as scratch:
        (raw := Path(scratch, "volume.raw")).write_bytes(volume)
        disk = images.partitioned([raw], raw.with_name("disk.raw"))
        command = ["qemu-img", "convert", "-O", kind, *options, disk, raw]
        subprocess.run(command, check=True)
        return raw.read_bytes()
