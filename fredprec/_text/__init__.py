"""Files of numbers as people and their programs save them."""

from fredprec._text.decoding import decode, read_text
from fredprec._text.dialects import parse_number
from fredprec._text.sheet import Row, Sheet, parse_sheet, read_points, read_sheet

__all__ = ["Row", "Sheet", "decode", "parse_number", "parse_sheet", "read_points", "read_sheet", "read_text"]
