"""A code page that one link proves serves its whole list, which one machine wrote."""

from linktrail.evidence.records import JumpList, StoredLink
from linktrail.formats import code_pages
from linktrail.formats.code_pages import Proof
from linktrail.formats.shell_link import decode_link
from linktrail.formats.stream import Stream


def _read_again(stored: StoredLink, file: Stream, path: str, proof: Proof) -> None:
    """Change the link's text. What is known of its damage stays."""
    before = stored.link
    link, _ = decode_link(
        file.at(stored.extents), before.code_page, path, proven=proof, likely=proof[0]
    )
    link.problems, link.size, link.terminated = before.problems, before.size, before.terminated
    stored.link = link


def share_code_page(jump_list: JumpList, file: Stream) -> None:
    """Read the text that nothing in its own record proves in the code page that others prove."""
    links = [stored.link for stored in jump_list.links]
    proof = code_pages.joint_proof(link.proven_code_pages for link in links if not link.problems)
    if not proof:
        return
    paths = {stored.link: stored.entry.path for stored in jump_list.entries}
    for stored in jump_list.links:
        if stored.link.uncertain_text:
            _read_again(stored, file, paths.get(stored, ""), proof)
    for each in jump_list.entries:
        each.entry.settle_hostname(proof)
