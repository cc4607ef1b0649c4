"""PNG and JPEG pictures as boxes."""

import io
from functools import lru_cache

from problemgen.errors import ProblemError
from problemgen.typeset.box import Box
from problemgen.typeset.marks import Picture, Transformed

_MOST_PIXELS = 50_000_000
_ORIENTATION = 0x0112  # the EXIF tag by which a camera says which way is up


@lru_cache(maxsize=32)
def image_box(data: bytes) -> Box:
    """A picture at one point a pixel; `box.scaled` and `box.fitted` give it another size."""
    from PIL import Image, ImageOps

    remedy = "Save it as a PNG or a JPEG of at most 50 megapixels."
    try:
        opened = Image.open(io.BytesIO(data), formats=("PNG", "JPEG"))
        if opened.width * opened.height > _MOST_PIXELS:
            raise ProblemError("the image is too large", remedy=remedy)
        is_upright = opened.getexif().get(_ORIENTATION, 1) == 1
        image = ImageOps.exif_transpose(opened)
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError) as error:
        raise ProblemError("the image cannot be read", remedy=remedy) from error

    if opened.format == "JPEG" and is_upright and image.mode in ("L", "RGB"):
        picture = Picture(data, "jpeg")
    else:
        if image.mode.startswith("I"):  # 16-bit grey, which a plain conversion would turn white
            image = image.point(lambda value: value / 256).convert("L")
        if image.mode != "L":
            paper = Image.new("RGBA", image.size, "white")
            image = Image.alpha_composite(paper, image.convert("RGBA")).convert("RGB")
        file = io.BytesIO()
        image.save(file, "PNG")
        picture = Picture(file.getvalue(), "png")
    width, height = image.size
    return Box(Transformed(picture, (width, 0, 0, height, 0, 0)), width, height)
