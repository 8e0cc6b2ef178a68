"""Turns the search for edits into findings, for the grader and for the student's check."""

from collections.abc import Callable, Collection

from .doubts import without_stand_ins
from .editor import Proposal
from .kinds import UNSURE
from .search import Search
from .trials import Editing
from .wording import Found, edit_findings, spoiler_finding


def line_findings(
    editor: Editing,
    search: Search,
    budgets: tuple[int, int],
    when_whole: str,
    when_partial: Callable[[int], str],
    unread: Collection[str] = (),
) -> tuple[list[Found], bool]:
    """The findings, and whether they account for every failure.

    `when_partial` says what an edit does that mends so many cases. `unread` names the arguments
    that the code never reads.
    """
    edits = without_stand_ins(search.edits(*budgets), editor, unread)
    if found := edit_findings(editor, edits, when_whole):
        return found, all(edit.kind != UNSURE for edit in edits)
    partial = search.partial()
    if spoiler := partial.spoiler(budgets[0]):
        return [spoiler_finding(editor, spoiler)], False
    if mender := partial.edit(budgets[0]):
        effect = f"{when_partial(mender[1])}; the rest need another change"
        edits = [_as_partial(edit) for edit in without_stand_ins(mender[:1], editor, unread)]
        return edit_findings(editor, edits, effect), False
    return [], False


def _as_partial(edit: Proposal) -> Proposal:
    """While cases still fail, what an edit removes may be needed for just those."""
    is_removal = edit.kind in ("extra-part", "extra-statement")
    return edit._replace(kind="spoils-some") if is_removal else edit
