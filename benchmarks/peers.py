"""The command, the plugin and the library, each against what it replaces."""

import time
import warnings
from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from statistics import median

import LnkParse3

import linktrail
from benchmarks import data
from benchmarks.measuring import CORPUS, QUIET, cost, psteal, ratio, timeline
from tests.builder.links import CLASS
from tests.support import STOCK

_PAIRS = 5
_SHORT_RUNS = 3  # in each round, since a stall that a long run averages out can double a short one


def cases(scratch: Path) -> Iterator[tuple[str, Path]]:
    yield "built", data.built_case(scratch / "built")
    if CORPUS:
        yield "corpus", data.corpus_case(scratch / "corpus", Path(CORPUS))


def command(scratch: Path) -> None:
    for name, folder in cases(scratch):
        image = data.e01(folder)
        ratio(
            f"psteal / timeline, {name}",
            lambda i=image: psteal(i).wall,
            lambda i=image: min(timeline(i).wall for _ in range(_SHORT_RUNS)),
        )


def _without_libyaml(scratch: Path) -> dict[str, str]:
    """Return an environment in which the plugin cannot speed up plaso's start."""
    (scratch / "sitecustomize.py").write_text("import yaml; vars(yaml).pop('CSafeLoader', None)")
    return {"PYTHONPATH": str(scratch)}


def _median_ratio(name: str, ours: Sequence[float], stock: Sequence[float]) -> None:
    ratios = sorted(one / other for one, other in zip(ours, stock, strict=True))
    times = f"{median(ours):.2f} s and {median(stock):.2f} s"
    spread = f"{len(ratios)} pairs from {ratios[0]:.2f} to {ratios[-1]:.2f}"
    print(f"{name}: median {median(ratios):.2f} ({spread}; {times})", flush=True)


def _log2timeline(scratch: Path, *mode: str) -> None:
    """Stock plaso runs between the other two, so that it meets the same machine as each."""
    *_, (name, folder) = cases(scratch)
    run = "log2timeline", *mode, *QUIET, "--storage_file", "out.plaso", data.e01(folder)
    environments = {}, STOCK, _without_libyaml(scratch)
    rounds = [[cost(*run, env=each).cpu for each in environments] for _ in range(_PAIRS)]
    ours, stock, without_libyaml = zip(*rounds, strict=True)
    _median_ratio(f"plugin / stock, CPU, {name}, {' '.join(mode)}", ours, stock)
    _median_ratio("the same without libyaml", without_libyaml, stock)


def plugin(scratch: Path) -> None:
    """On the corpus's image, or without a corpus on the built one."""
    _log2timeline(scratch, "--single_process")


def plugin_workers(scratch: Path) -> None:
    _log2timeline(scratch, "--workers", "2")


def library(scratch: Path) -> None:
    warnings.simplefilter("ignore")
    for name, folder in cases(scratch):
        contents = {path.read_bytes() for path in folder.rglob("*") if path.is_file()}
        links = [each for each in contents if each[4:20] == CLASS and _lnkparse_reads(each)]

        def seconds(read: Callable[[bytes], object], links: list[bytes] = links) -> float:
            start = time.perf_counter()
            for each in links:
                read(each)
            return time.perf_counter() - start

        ratio(
            f"LnkParse3 / read_link, {len(links)} {name}",
            lambda: seconds(_lnkparse),
            lambda: seconds(linktrail.read_link),
            9,
        )


def _lnkparse(link: bytes) -> object:
    return LnkParse3.lnk_file(indata=link).get_json(get_all=True)


def _lnkparse_reads(link: bytes) -> bool:
    try:
        return bool(_lnkparse(link))
    except Exception:
        return False
