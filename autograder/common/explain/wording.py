"""Findings as plain data, and what a student is told about an edit: never the new code."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..show import printable
from .editor import WRITTEN, Proposal
from .kinds import UNSURE
from .trials import Editing
from .values import ORDINALS

# Which of its branches is the wrong one does not follow from the edit.
NEEDLESS_TEST = "the test {} tells cases apart that should be treated alike"
# {} is the student's own code.
KINDS = {
    "accumulation": "{} replaces the old value, and does not build on it",
    "argument": "{} is given an argument that spoils its result",
    "axes": "{} runs along the wrong axis, or has the wrong shape",
    "base": "{} is in the wrong base",
    "blind-cut": "{} cuts off an item without looking at what it is",
    "brackets": "the operations of {} are done in the wrong order; check the brackets",
    "builds-on": "{} builds on the old value, and does not replace it",
    "carried-over": "{} is done only before the loop, but each round needs it afresh",
    "caught-key": "{} meets a missing key, and what the `except` then does is not enough",
    "chance": "{} takes its chance from somewhere other than the generator that you are given",
    "changed-argument": "{} changes an argument that the caller still needs",
    "changed-source": "{} loses items while this loop goes through it, so others are skipped",
    "changing-look-up": "{} changes the dict, where it should only look something up",
    "compared-part": "{} compares the pairs by the wrong part",
    "comparison": "{} is not the right comparison",
    "condition": "{} is not the right condition",
    "constant": "a constant is wrong in {}",
    "cut": "{} cuts off a part that is needed",
    "default": "{} has the wrong default for a missing key",
    "dict-part": "{} uses the wrong part of a dict: its keys, its values or both",
    "digits": "{} writes too few digits",
    "divisor": "{} is not the right thing to divide by",
    "drops-repeats": "{} is a set, so it has no order and drops repeated items",
    "elif": "{} is an `elif`, so it is not tested once an earlier branch has run",
    "else": "{} runs only in the `else` branch, but the other branch needs it too",
    "empty-argument": "the case in which {} is empty or 0 is not handled as the task asks",
    "empty-case": "{} fails when there is nothing to choose from",
    "empty-item": "an empty, blank or zero item of {} is not handled",
    "empty-slice": "{} takes everything when it should take nothing, because -0 is 0",
    "error-type": "{} raises the wrong kind of error",
    "exponent": "{} is not the right value in this power",
    "extra-item": "{} holds an item too many",
    "extra-part": "{} does not belong in this expression",
    "extra-statement": "{} spoils the result",
    "extra-step": "{} does something to the value that spoils the result",
    "final-round": "{} is done for every item but the last, which needs it too",
    "first-of-many": "{} gives the first position of an item, also where it occurs again",
    "first-round": "{} is done for every item but the first, which needs it too",
    "fixed-value": "the fixed number {} stands where a value should depend on the arguments",
    "function": "{} calls the wrong function",
    "glued": "{} runs two texts together, with nothing between them",
    "grows-empty": "{} keeps the length of any sequence but an empty one, which it makes longer",
    "has-repeats": "{} holds the same item more than once",
    "in-place": "{} changes its object and gives None, and that None is used",
    "indentation": "{} is in the wrong block; check its indentation",
    "index": "{} takes the wrong position or part",
    "item-for-slice": "{} is a single item, where a tuple or list of items is needed",
    "kept-state": "{} is shared by all calls, so one call affects another",
    "last-round": "{} is needed once more when the loop has ended",
    "late-binding": "{} reads the loop's variables only when called, after they have changed",
    "leftover": "{} still has its value from the last round of the loop",
    "letter-case": "the letter case of {} is not what the task asks for",
    "letters": "{} takes a text apart into its letters",
    "logarithm": "{} is on the wrong scale: a plain value stands where a logarithm belongs",
    "loop-exit": "{} is the wrong way to go on with or leave this loop",
    "lower-bound": "{} can fall lower than it may",
    "missing-argument": "{} leaves out an argument, so a default is used",
    "missing-case": "the cases in which {} is false are passed over, but need an outcome",
    "missing-error": "{} is returned even where the task asks for an error",
    "missing-factor": "a factor is missing where {} is worked out or used",
    "missing-item": "{} lacks an item",
    "missing-key": "{} does not allow for a missing key",
    "missing-return": "the result is not returned after {}",
    "missing-step": "{} is one step short of the value that is needed",
    "missing-term": "{} is off by a term",
    "mixed-bases": "base e and base 2 are mixed up in {}, or where it is used",
    "needless-case": NEEDLESS_TEST,
    "needless-condition": NEEDLESS_TEST,
    "nested": "{} holds a whole sequence as one item, in place of that sequence's items",
    "never-updated": "{} is never updated in this loop",
    "normalise": "the values of {} do not sum to what they should",
    "not-raised": "{} makes an error, but does not raise it",
    "not-reset": "{} keeps its old value here, where it should start afresh",
    "off-by-one": "{} is off by one",
    "once-only": "{} is done once, where it is needed for as long as its condition holds",
    "one-item": "{} holds just one item, where a longer input needs more",
    "operator": "{} has the wrong operator",
    "order": "{} is in the wrong order",
    "other-key": "{} tests another key than the one that is then used",
    "overflow": "{} leads to a power that is too large or too small for a float",
    "overwrites": "{} replaces an earlier entry, which should stay",
    "placement": "{} is on the wrong side of a loop or branch",
    "position": "{} uses a position, where the item at that position is needed",
    "quantity": "{} counts the wrong thing",
    "range": "{} gives this range the wrong start or end",
    "recomputed": "{} is worked out anew in each round of the loop, and changes as it goes",
    "repeated-index": "{} adds only once where an index repeats",
    "repeated-text": "{} repeats the text inside one item, and not the item",
    "repeats": "repeated items of {} are counted more than once",
    "running-total": "{} looks at each item alone, and not at the sum of those so far",
    "same-row": "{} repeats one row, so a change to any row shows in all",
    "same-value": "{} gives one object to several names or keys, so a change to one shows in all",
    "shadowed": "the loop variable {} overwrites the argument of the same name",
    "shallow-copy": "{} copies only the outer level, so the inner ones are still shared",
    "shared": "{} is not copied, so changing the new name changes the original",
    "sign": "{} has the wrong sign",
    "skips-update": "{} skips a step that every round of the loop needs",
    "slice": "{} takes the wrong part",
    "special-result": "{} is the wrong outcome for this special case",
    "spoils-some": "{} spoils some results, so it is either not needed or not used rightly",
    "start-value": "{} starts from the wrong value",
    "statement-order": "{} runs too early, before a statement that should come first",
    "stops-early": "{} ends the whole loop when it is false, where one item should be skipped",
    "substring": "{} also matches a part of a text",
    "swapped": "two parts of {} are the wrong way round",
    "text": "{} is not the right text or symbol",
    "tie": "{} goes the wrong way where its two sides are equal",
    "tolerance": "{} takes a tiny number for 0",
    "type": "{} has the wrong type",
    "unfinished": "{} is used before this loop has finished adding to it",
    "union": "{} keeps the larger of two counts, where they should add up",
    "unsorted": "{} groups only the equal items that stand next to each other",
    "unused-result": "the result of {} is thrown away",
    "used-up": "{} is an iterator and not a list, so it can be gone through only once",
    "variable": "{} is the wrong variable here",
    "white-space": "{} does not treat white space as the task asks",
    "whole-numbers": "{} is an array of integers, so it cuts off a fraction that is stored in it",
    "whole-pair": "{} is a whole pair or list, where only one of its items is needed",
    "wraps": "{} has the index -1 in the first round, and so takes the last item",
    "wrong-end": "{} adds at the wrong end",
    "zero-case": "{} meets a zero, and fails or goes wrong there",
    "zero-entries": "{} has entries with the value 0",
    "zero-is-false": "{} is tested for truth, so 0 or an empty value counts as if there were none",
}
EVENTS = {
    "alters": "{} changes the number that it is given",
    "changes": "{} changes an argument that the caller still needs",
    "default": "{} does not find its key, and gives the default",
    "drops-repeats": "{} drops an item because it has an equal one",
    "first-of-many": "{} is asked for an item that occurs more than once, and finds the first",
    "floor": "{} lifts a tiny number up to a fixed one",
    "glued": "{} makes the same text out of different parts",
    "inside-a-word": "{} also matches a part of a longer word",
    "overwrites": "{} replaces the value of a key that is already there",
    "underflow": "{} gives a number too small for a float, which becomes 0",
    "uneven": "{} is given sequences of different lengths, and stops at the shortest",
    "ungrouped": "{} meets equal items that are not next to each other, and keeps them apart",
    "used-up": "{} is gone through a second time, when it is already used up",
    "wraps": "{} has a negative index, which counts from the end",
    "zero-is-false": "{} is 0, which counts as false just as None does",
}
FAILS_ALIKE = "Your code fails just as code with this mistake does; check whether it fits: "


class Found(NamedTuple):
    """The fields of result.Finding, which does not ship to students."""

    kind: Literal["mistake", "line", "pattern"]
    text: str
    lines: tuple[int, ...] = ()
    source: str = ""
    edit: str = ""


def edit_findings(editor: Editing, edits: Sequence[Proposal], effect: str) -> list[Found]:
    """One for each edit that is not UNSURE.

    `effect` is what the edits were seen to do, such as "all cases pass".
    """
    described = [(edit, *editor.describe(edit.number)) for edit in edits]
    is_pair = len(edits) > 1
    is_half = any(edit.kind == UNSURE for edit in edits)
    other_place = " and one elsewhere" if is_half else " and one in the other place"
    change = "one small change here" + other_place * is_pair
    if is_pair and len({(edit.file, edit.line) for edit in edits}) == 1:
        change = "two small changes to this line"
        (first, about, diff), (second, other, more) = described
        # One fault may need two edits.
        is_inside = other == WRITTEN or other[1:-1] in about
        if is_inside and second.kind in (first.kind, UNSURE):
            described = [(first, about, f"{diff}\n{more}")]
    unsure = [diff for edit, _, diff in described if edit.kind == UNSURE]
    found = []
    for edit, about, diff in sorted(described, key=lambda parts: parts[0].line):
        if edit.kind == UNSURE:
            continue
        said, lines, where = KINDS[edit.kind].format(_named(edit, about)), [edit.line], change
        for number, kind, line in filter(None, (edit.rival, edit.second_rival)):
            other, more = editor.describe(number)
            said = f"{said}, or in line {line} {KINDS[kind].format(other[:120])}"
            lines, diff = [*lines, line], f"{diff}\nor\n{more}"
        if edit.rival:
            said = f"either {said}"
            places = "any one place" if edit.second_rival else "either place"
            second_change = " and one elsewhere" if is_half else " and one for the other finding"
            where = f"one small change at {places}" + second_change * is_pair
        text = printable(f"{edit.file[:100]}, line {edit.line}: {said}. With {where}, {effect}.")
        diff = "\nand\n".join([diff, *unsure])
        found.append(Found("line", text, tuple(lines), edit.file, printable(diff[:1000])))
    return found


def _named(edit: Proposal, about: str) -> str:
    is_counted = 0 < edit.occurrence <= len(ORDINALS) and about != WRITTEN
    which = f" (the {ORDINALS[edit.occurrence - 1]} in this line)" if is_counted else ""
    return about[:120] + which


def spoiler_finding(editor: Editing, edit: Proposal) -> Found:
    about, diff = editor.describe(edit.number)
    text = (
        f"{edit.file[:100]}, line {edit.line}: {about[:120]} spoils some inputs. Without it every "
        "failing case passes, though others then fail. Check for which inputs it is right."
    )
    return Found("line", printable(text), (edit.line,), edit.file, printable(diff[:1000]))


def mistake_finding(hint: str, written_for: str, task: str, is_sure: bool = True) -> Found:
    origin = "" if written_for == task else f" (This mistake is known from `{written_for}`.)"
    return Found("mistake", ("" if is_sure else FAILS_ALIKE) + hint + origin)
