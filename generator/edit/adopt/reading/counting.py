"""Counting in letters and Roman numerals."""

_ROMAN = (("X", 10), ("IX", 9), ("V", 5), ("IV", 4), ("I", 1))


def count_in(count: int, form: str) -> str:
    """`form` is as Word names it, such as 'lowerLetter' or 'upperRoman'."""
    if form.endswith("Letter") and 1 <= count <= 26:
        text = chr(ord("A") + count - 1)
    elif form.endswith("Roman") and count < 40:
        text = ""
        for sign, worth in _ROMAN:
            times, count = divmod(count, worth)
            text += sign * times
    else:
        text = "" if form == "none" else str(count)
    return text.lower() if form.startswith("lower") else text
