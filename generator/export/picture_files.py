"""An author's picture in a form that both Typst and Word can show: PNG, JPEG, or an SVG that needs no other file."""

import io
import re
import warnings
from dataclasses import dataclass

import vl_convert
from lxml import etree
from PIL import ExifTags, Image, ImageOps, UnidentifiedImageError

from generator.export.drawing_colours import resolve_colours

# The 17 cm between the margins, in a browser's pixels.
TEXT_PIXELS = 642
# Those of browsers, and TIFF.
_FORMATS = ("PNG", "JPEG", "GIF", "WEBP", "AVIF", "BMP", "ICO", "TIFF")
_SVG = "http://www.w3.org/2000/svg"
_PIXELS_PER_UNIT = {"": 1, "px": 1, "pt": 96 / 72, "pc": 16, "mm": 96 / 25.4, "cm": 96 / 2.54, "in": 96, "em": 14}
_LENGTH = re.compile(r"\s*(\d*\.?\d+)\s*([a-z%]*)\s*")
_FONT_IN_CSS = re.compile(r"(?<![-\w])font(?:-family)?\s*:(?!\s*inherit)[^;}!]*")
_FALLBACK_FONT = ", sans-serif"
# What a browser gives a drawing that states no size.
_USUAL_SIZE = (300.0, 150.0)


class UnusablePictureError(Exception):
    """Its text says why."""


@dataclass(frozen=True)
class Picture:
    data: bytes
    suffix: str
    # In a browser's pixels.
    width: float
    height: float
    # How it differs from what the site shows.
    flaw: str = ""


def read_picture(data: bytes) -> Picture:
    """By its content, as a browser does: a file's name may be wrong."""
    try:
        with warnings.catch_warnings():
            # Pillow warns of large pictures and odd metadata, which it reads all the same.
            warnings.simplefilter("ignore")
            return _raster(data)
    except UnidentifiedImageError:
        return _drawing(data)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        raise UnusablePictureError("the file is damaged or too large") from None


def pixels(length: str) -> float | None:
    """A length of HTML or SVG. A percentage is of the text's width."""
    found = _LENGTH.fullmatch(length)
    if not found:
        return None
    if found[2] == "%":
        return float(found[1]) * TEXT_PIXELS / 100
    return float(found[1]) * _PIXELS_PER_UNIT.get(found[2], 0) or None


def _raster(data: bytes) -> Picture:
    with Image.open(io.BytesIO(data), formats=_FORMATS) as image:
        # The further frames of a camera's JPEG are previews.
        is_photo = image.format in ("JPEG", "MPO")
        flaw = ""
        if getattr(image, "is_animated", False) and not is_photo:
            flaw = "shows only its first frame"
        image.load()
        is_upright = image.getexif().get(ExifTags.Base.Orientation, 1) == 1
        if is_upright and image.format == "PNG":
            return Picture(data, ".png", image.width, image.height, flaw)
        if is_upright and is_photo and image.mode != "CMYK":
            return Picture(data, ".jpg", image.width, image.height)
        upright = ImageOps.exif_transpose(image)
    written = io.BytesIO()
    if is_photo:
        upright.convert("RGB").save(written, "JPEG", quality=92)
        return Picture(written.getvalue(), ".jpg", upright.width, upright.height)
    upright.convert("RGBA").save(written, "PNG")
    return Picture(written.getvalue(), ".png", upright.width, upright.height, flaw)


def _drawing(data: bytes) -> Picture:
    root = _parse_svg(data)
    flaws = []
    # The converters would fetch these from the disk or the web.
    for element in list(root.iter("{*}image", "{*}feImage")):
        for name, address in element.items():
            if str(name).endswith("href") and not address.startswith(("data:", "#")):
                del element.attrib[name]
                flaws.append("lacks the pictures that it links to")
    if root.find(".//{*}foreignObject") is not None:
        flaws.append("may lack the text that it holds as HTML (foreignObject)")
    if not resolve_colours(root):
        flaws.append("may have black or other colours in place of those that its CSS computes")
    _add_fallback_font(root)
    width, height = _size_of(root)
    if "viewBox" not in root.attrib:
        root.set("viewBox", f"0 0 {width} {height}")
    # Word gets it as pixels, so it must be neither a speck nor a poster.
    scale = TEXT_PIXELS / max(width, height / 1.5)
    root.set("width", str(width * scale))
    root.set("height", str(height * scale))
    text = etree.tostring(root, encoding="unicode")
    try:
        vl_convert.svg_to_png(text, scale=1)
    except ValueError:
        raise UnusablePictureError("the drawing cannot be read") from None
    return Picture(text.encode(), ".svg", width, height, " and ".join(dict.fromkeys(flaws)))


def _parse_svg(data: bytes) -> etree._Element:
    try:
        root = etree.fromstring(data.lstrip(), etree.XMLParser(resolve_entities="internal", huge_tree=True))
    except etree.XMLSyntaxError:
        root = None
    if root is None or root.tag not in ("svg", f"{{{_SVG}}}svg"):
        raise UnusablePictureError("it is damaged, or no PNG, JPEG, GIF, WebP, AVIF, BMP, TIFF or SVG")
    if root.tag == "svg":
        # Within HTML a drawing needs no namespace.
        root.set("xmlns", _SVG)
    return root


def _add_fallback_font(root: etree._Element) -> None:
    """On the way to Word, text would vanish if its font is not installed."""
    root.set("font-family", root.get("font-family", "serif"))
    for element in root.iter("{*}*"):
        family = element.get("font-family", "inherit")
        if family != "inherit":
            element.set("font-family", family + _FALLBACK_FONT)
        if "style" in element.attrib:
            element.set("style", _FONT_IN_CSS.sub(rf"\g<0>{_FALLBACK_FONT}", element.get("style", "")))
    for sheet in root.iter("{*}style"):
        sheet.text = _FONT_IN_CSS.sub(rf"\g<0>{_FALLBACK_FONT}", sheet.text or "")


def _size_of(root: etree._Element) -> tuple[float, float]:
    stated = [root.get("width", ""), root.get("height", "")]
    width, height = (None if "%" in length else pixels(length) for length in stated)
    if width and height:
        return width, height
    box = [pixels(number) for number in root.get("viewBox", "").replace(",", " ").split()[2:]]
    if len(box) != 2 or not box[0] or not box[1]:
        return width or _USUAL_SIZE[0], height or _USUAL_SIZE[1]
    if height:
        return height * box[0] / box[1], height
    width = width or TEXT_PIXELS
    return width, width * box[1] / box[0]
