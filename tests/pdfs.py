"""PDFs written by hand from the standard, so that a test says exactly what is in the file."""

FONT = "/Font << /F << /Type /Font /Subtype /Type1 /BaseFont /Helvetica >> >>"
LINE = "q 0 .447 .698 RG 2 w 50 60 m 120 150 l 200 90 l 280 170 l S Q "


def stream(content, entries=""):
    content = content if isinstance(content, bytes) else content.encode()
    return f"<< {entries} /Length {len(content)} >>\nstream\n".encode() + content + b"\nendstream"


def form(content, entries="", resources=""):
    return stream(content, f"/Subtype /Form /BBox [0 0 900 900] /Resources << {FONT} {resources} >> {entries}")


def labels(points=12, font="F"):
    return "".join(f"BT /{font} {points} Tf 10 {40 * n} Td ({n}0) Tj ET " for n in range(1, 5))


def grid(style="0 G 2 w"):
    return f"q {style} " + "".join(f"40 {y} m 290 {y} l S " for y in range(40, 200, 35)) + "Q "


def pdf(path, *pages, objects=(), resources="", page="/MediaBox [0 0 300 200]", catalog="", trailer=""):
    """The given objects are numbered from 3."""
    first = 3 + len(objects)
    kids = " ".join(f"{first + 2 * n} 0 R" for n in range(len(pages)))
    bodies = [f"<< /Type /Catalog /Pages 2 0 R {catalog} >>", f"<< /Type /Pages /Kids [{kids}] /Count {len(pages)} >>"]
    bodies += objects
    for content in pages:
        shared = f"/Type /Page /Parent 2 0 R {page} /Resources << {FONT} {resources} >>"
        bodies += [
            f"<< {shared} /Contents {len(bodies) + 2} 0 R >>",
            content if isinstance(content, bytes) else stream(content),
        ]
    data, table = bytearray(b"%PDF-1.7\n"), f"xref\n0 {len(bodies) + 1}\n0000000000 65535 f \n"
    for number, body in enumerate(bodies, 1):
        table += f"{len(data):010} 00000 n \n"
        data += b"%d 0 obj\n%b\nendobj\n" % (number, body if isinstance(body, bytes) else body.encode())
    end = f"trailer\n<< /Size {len(bodies) + 1} /Root 1 0 R {trailer} >>\nstartxref\n{len(data)}\n%%EOF\n"
    path.write_bytes(data + (table + end).encode())
    return path
