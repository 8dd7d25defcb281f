"""The examples in the manual."""

import re


def code_blocks(page, language):
    blocks = re.findall(rf"^```{language}\n(.*?)^```", page.read_text("utf-8"), re.S | re.M)
    assert blocks
    return blocks
