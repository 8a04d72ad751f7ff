"""From bytes to text."""

from heliotank.files.document import Document


def decode(document: Document) -> str:
    """Give a file's text, with every line ending in a line feed."""
    try:
        text = document.data.decode("utf-8-sig")
    except UnicodeDecodeError:
        text = document.data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")
