"""The agency's logo and colour, from the settings."""

from dataclasses import dataclass
from pathlib import Path

from generator.export.picture_files import Picture, UnusablePictureError, read_picture
from generator.model.errors import Place, refusal
from generator.model.settings import Documents

SETTINGS = Place("data/report.toml")
# The room for the logo on the title page, in centimetres.
_LOGO_WIDTH = 7.0
_LOGO_HEIGHT = 3.0
# Of 255. Text in a brighter colour is hard to read on white.
_BRIGHTEST_TEXT = 160


@dataclass(frozen=True)
class Branding:
    logo: Picture | None = None
    # Six hexadecimal digits, or empty for the usual look.
    colour: str = ""

    @property
    def logo_centimetres(self) -> float:
        """Its width."""
        if not self.logo:
            return 0
        return min(_LOGO_WIDTH, _LOGO_HEIGHT * self.logo.width / self.logo.height)

    @property
    def text_colour(self) -> str:
        """For the title and the headings. A pale colour serves only for lines."""
        if not self.colour:
            return ""
        red, green, blue = bytes.fromhex(self.colour)
        if 0.299 * red + 0.587 * green + 0.114 * blue > _BRIGHTEST_TEXT:
            return "000000"
        return self.colour


def read_branding(root: Path, settings: Documents) -> Branding:
    if not settings.logo:
        return Branding(colour=settings.colour)
    try:
        logo = read_picture(_load(root, settings.logo))
    except UnusablePictureError as error:
        raise refusal(
            f"the logo '{settings.logo}' under [documents] cannot be used: {error}",
            'Save it as PNG, JPEG or SVG in the report folder, and give its path from there: logo = "docs/logo.png".',
            SETTINGS,
        ) from None
    return Branding(logo, settings.colour)


def _load(root: Path, name: str) -> bytes:
    try:
        path = (root / name.replace("\\", "/")).resolve()
        if not path.is_relative_to(root.resolve()):
            raise UnusablePictureError("it lies outside the report folder")
        return path.read_bytes()
    except (FileNotFoundError, ValueError):
        raise UnusablePictureError("there is no such file") from None
    except OSError:
        raise UnusablePictureError("the file cannot be opened") from None
