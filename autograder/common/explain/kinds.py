"""How far each kind of edit, once it works, shows what is wrong. wording.KINDS has their words."""

LEAST_MENDED = 3
"""Fewer cases than this are mended by luck too often."""
UNSURE = "unsure"
"""The kind of an edit that works, but may not show what is wrong. It is not reported."""
RESETS = {"kept-state", "changed-argument", "changing-look-up", "shared", "shallow-copy"}
SWITCHES = {"needless-case", "needless-condition"}
REMOVALS = {*SWITCHES, "extra-part", "extra-step", "extra-statement", "cut"}
"""Kinds that only take code away, and so add nothing that could make up for a fault."""
PATCHES = {"extra-item", "missing-item", "normalise", "last-round", "missing-term", "repeats"}
"""Kinds that can put a wrong value right after the fact."""
HIDING = {"extra-item", "last-round", "missing-term", "repeats", "text"}
"""Kinds that can hide a symptom far from its fault. One that is in doubt is not reported."""
STAND_INS = {*PATCHES, "text", "variable", "constant"}
LUCKY = {
    *PATCHES,
    *("swapped", "variable", "constant", "operator", "missing-factor", "order", "off-by-one"),
    *("extra-statement", "divisor", "quantity", "text", "function", "whole-pair", "mixed-bases"),
    "tie",
}
"""Kinds that only stir a value, and so may tip a case."""
INVERSIONS = {"operator", "swapped", "sign", "exponent"}
"""Kinds that turn a number upside down or round, which one of them elsewhere undoes."""
FORMULAS = {"brackets", "missing-factor", "mixed-bases"}
"""Kinds that change a formula, whose fault would show in most cases."""
MOVES = {"indentation", "placement", "statement-order", "elif"}
MOVABLE = {
    *LUCKY,
    *MOVES,
    *("sign", "comparison", "logarithm", "lower-bound", "index", "slice", "range"),
    *("wrong-end", "once-only", "never-updated", "extra-part", "overwrites", "item-for-slice"),
}
"""Kinds that can often undo a fault that lies in another line."""
STIRS = {*LUCKY, "logarithm", "type", "sign", "letter-case", "never-updated"} - REMOVALS
"""Kinds that can make a value so wrong that the code which uses it never runs."""
TELLING = {
    *("changed-argument", "shared", "shallow-copy", "kept-state", "empty-argument", "empty-case"),
    *("empty-item", "empty-slice", "zero-case", "missing-key", "missing-error", "error-type"),
    *("zero-is-false", "first-of-many", "white-space", "missing-argument", "repeated-index"),
    *("changing-look-up", "digits", "missing-case", "zero-entries", "first-round", "final-round"),
    *("tolerance", "letters", "same-row", "same-value", "grows-empty", "union", "wraps"),
    *("changed-source", "not-raised", "other-key", "caught-key", "late-binding", "whole-numbers"),
}
"""Kinds that hardly mend a case unless the code has that fault."""
