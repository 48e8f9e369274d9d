"""A recalculation joins several statements in one sentence. Each is checked as a sentence of its own."""

import re

JOINT = re.compile(
    r"(?:; (?=the (?:largest )?changes? in |among the revised |nothing else has |this re-allocation |see chapter 8\.1)"
    r"|; (?=later years are left out)"
    r"|, while (?=the emission factors are unchanged|the activity data is unchanged|revisions of confidential "
    r"|no (?:emission factor|activity figure) has been))(\w)"
)


def taken_apart(line):
    return JOINT.sub(lambda joint: f". {joint[1].upper()}", line)
