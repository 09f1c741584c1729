"""The time and a scale bar, written on a view."""
from functools import lru_cache

import numpy as np
from matplotlib.font_manager import FontProperties, findfont
from PIL import Image, ImageDraw, ImageFont

from .units import quantity

INK = (40, 48, 60)


@lru_cache
def _font(size: int) -> ImageFont.FreeTypeFont:
    # Matplotlib brings this font with it.
    return ImageFont.truetype(findfont(FontProperties(family="DejaVu Sans")), size)


def captioned(picture: Image.Image, time: str, pixels_per_metre: float) -> Image.Image:
    """With a strip added below."""
    size = max(picture.width // 40, 10)
    result = Image.new("RGB", (picture.width, picture.height + 2 * size), "white")
    result.paste(picture)
    pen, middle = ImageDraw.Draw(result), picture.height + size
    pen.text((size, middle), f"t = {time}", INK, _font(size), anchor="lm")
    longest = picture.width / 4 / pixels_per_metre
    decade = 10**np.floor(np.log10(longest))
    length = decade * max(step for step in (1, 2, 5) if step == 1 or step * decade <= longest)
    end = picture.width - size
    start = end - length * pixels_per_metre
    pen.line([(start, middle), (end, middle)], INK, max(size // 7, 1))
    pen.text((start - size / 2, middle), quantity(length, "m"), INK, _font(size), anchor="rm")
    return result
