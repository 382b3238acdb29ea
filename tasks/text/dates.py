"""Tell a date from a fraction, which all three languages may write as 12/25."""


def suggests_date(first: int, second: int) -> bool:
    """Whether `first/second` is a possible month and day, and an unusual fraction."""
    return 1 <= first <= 12 and 1 <= second <= 31 and (first >= second or second > 10)
