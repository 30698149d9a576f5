"""The script that sorts tables and links sections in an HTML report. A PDF has no use for it."""

import base64
import hashlib

from partscount.files import data_folder

_POLICY = "default-src 'none';"


def with_script(markup: str) -> str:
    """The page's policy then allows this one script, by its hash, and still no other."""
    script = (data_folder("templates") / "scripts" / "report.js").read_text("utf-8")
    digest = base64.b64encode(hashlib.sha256(script.encode()).digest()).decode()
    markup = markup.replace(f'content="{_POLICY}', f"content=\"{_POLICY} script-src 'sha256-{digest}';", 1)
    before, end, after = markup.rpartition("</body>")
    return f"{before}<script>{script}</script>\n{end}{after}" if end else markup
