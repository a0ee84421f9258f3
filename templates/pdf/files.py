"""Opening and saving PDFs."""

import io

from pikepdf import Pdf


def opened(content: bytes) -> Pdf:
    """From memory: a class has more files than a process may keep open."""
    return Pdf.open(io.BytesIO(content), attempt_recovery=False)


def saved(pdf: Pdf, title: str) -> bytes:
    pdf.docinfo["/Title"], pdf.docinfo["/Producer"] = title, "Trendsheet"
    pdf.save(buffer := io.BytesIO(), deterministic_id=True)
    return buffer.getvalue()
