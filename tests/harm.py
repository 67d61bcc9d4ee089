"""What one Vega-Lite spec has lost against another, read from the renderer's SVG with none of our own code."""

import math
import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from xml.etree import ElementTree

import matplotlib
import numpy as np
import vl_convert
from fontTools.afmLib import AFM
from fontTools.agl import UV2AGL

NUMBER = r"-?\d*\.?\d+(?:e-?\d+)?"


@dataclass
class Picture:
    size: tuple
    sizes: dict = field(default_factory=lambda: defaultdict(list))
    """Everything that must stay and not shrink, by what it is."""
    ticks: list = field(default_factory=list)
    looks: dict = field(default_factory=lambda: defaultdict(set))
    boxes: list = field(default_factory=list)
    shortened: int = 0


@cache
def letter_em(letter, bold):
    """Helvetica has the widths of Arial and Liberation Sans."""
    name = UV2AGL.get(ord(letter), "n")
    return helvetica(bold)[name if helvetica(bold).has_char(name) else "n"][1] / 1000


@cache
def helvetica(bold):
    return AFM(Path(matplotlib.get_data_path(), f"fonts/afm/phv{'rb'[bold]}8a.afm"))


def picture(spec):
    embed = spec.get("usermeta", {}).get("embedOptions", {})
    spec = spec | {side: px for side, px in (("width", 600), ("height", 400)) if spec.get(side) == "container"}
    svg = vl_convert.vegalite_to_svg(spec, config=embed.get("config"), theme=embed.get("theme"), allowed_base_urls=[])
    root = ElementTree.fromstring(svg)
    found = Picture((float(root.get("width")), float(root.get("height"))))
    walk(root, np.eye(3), "", "", found)
    return found


def walk(node, matrix, parent, guide, found):
    for name, arguments in re.findall(r"(translate|rotate)\(([^)]*)\)", node.get("transform", "")):
        a, b, *_ = [*map(float, re.findall(NUMBER, arguments)), 0, 0]
        cos, sin = math.cos(math.radians(a)), math.sin(math.radians(a))
        matrix = matrix @ (
            [[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]] if name == "rotate" else [[1, 0, a], [0, 1, b], [0, 0, 1]]
        )
    tag, own = node.tag.split("}")[1], node.get("class", "")
    if tag == "g" or tag == "svg":
        if node.get("aria-roledescription") in ("axis", "legend"):
            label = node.get("aria-label")
            guide = "ticks" if re.search(r"values from |\d boundar", label) else "names"
            found.ticks += [[]] * (guide == "ticks" and "axis" in label[:7])
        for child in node:
            walk(child, matrix, own or parent, guide, found)
    elif float(node.get("opacity", 1)) == 0:
        return
    elif tag == "text":
        text(node, matrix, parent, guide, found)
    elif own == "background" and re.search("role-(frame|scope)", parent) and "pathgroup" not in parent and not guide:
        for side, px in zip(("width", "height"), re.findall(NUMBER, node.get("d"))[2:], strict=False):
            found.sizes[f"plot {side}"].append(float(px))
    elif re.search("role-(mark|legend-symbol)", parent):
        kind, path = " ".join(parent.split()[:2]), node.get("d", "")
        lengths = [abs(float(n)) for n in re.findall(NUMBER, path)]
        found.sizes[f"{kind} opacity"].append(float(node.get("opacity", 1)))
        if node.get("stroke") and "symbol" not in kind:
            found.sizes[f"{kind} stroke"].append(float(node.get("stroke-width", 1)))
        if kind == "mark-symbol role-mark" and lengths:
            # The width of a circle; other shapes of the same size are at least 0.85 of that.
            found.sizes["points"].append(2 * lengths[0] if "A" in path else 2.4 * max(lengths[:4]))
        if kind == "mark-rect role-mark" and re.fullmatch(r"M[^a-zA-Z]+h[^a-zA-Z]+v[^a-zA-Z]+h.*", path):
            found.sizes["bars"].append(min(lengths[2:4]))
        if "role-mark" in kind:
            found.looks[kind].add(
                (*map(node.get, ("fill", "stroke", "stroke-dasharray")), "symbol" in kind and re.sub(NUMBER, "", path))
            )


def text(node, matrix, parent, guide, found):
    lines, size = [line for line in node.itertext() if line.strip()], float(node.get("font-size")[:-2])
    if not lines or not size:
        return
    whole = " ".join(lines)
    if guide == "ticks" and "-label" in parent:
        found.ticks[-1].append(size) if "axis" in parent else None
    elif "…" in whole:
        found.shortened += 1
    else:
        found.sizes[f"text {whole}"].append(size)
    width = size * max(sum(letter_em(letter, node.get("font-weight") == "bold") for letter in line) for line in lines)
    left = -width * {"middle": 0.5, "end": 1}.get(node.get("text-anchor"), 0)
    top, bottom = -0.7 * size, size * (len(lines) - 1)
    corners = [(left, top, 1), (left + width, top, 1), (left + width, bottom, 1), (left, bottom, 1)]
    found.boxes.append((whole, (np.array(corners) @ matrix.T)[:, :2]))


def collide(first, second):
    """By more than a pixel, along each side of both."""
    for side in (box[end] - box[0] for box in (first, second) for end in (1, 3)):
        a, b = (box @ side / np.hypot(*side) for box in (first, second))
        if min(a.max(), b.max()) - max(a.min(), b.min()) <= 1:
            return False
    return True


def is_halo(first, second):
    return first[0] == second[0] and np.allclose(first[1], second[1], atol=1)


def unclear(found):
    """How many labels collide, and how many the picture's edge cuts."""
    boxes = np.array([box for _, box in found.boxes]).reshape(-1, 4, 2)
    low, high = boxes.min(axis=1), boxes.max(axis=1)
    near = np.triu(((low[:, None] < high) & (high[:, None] > low)).all(axis=2), 1)
    pairs = [p for p in np.argwhere(near) if not is_halo(*(found.boxes[i] for i in p)) and collide(*boxes[p])]
    cut = ((low < -1) | (high > np.add(found.size, 1))).any(axis=1)
    return Counter(colliding=len(np.unique(pairs)), cut=int(cut.sum()))


def harms(before, after):
    old, new = picture(before), picture(after)
    found = [f"more {kind} labels" for kind in unclear(new) - unclear(old)]
    found += ["more shortened labels"] * (new.shortened > old.shortened)
    for name, sizes in old.sizes.items():
        slack = 1 if name == "bars" else 1e-3
        if len(new.sizes[name]) < len(sizes):
            found.append(f"dropped: {name}")
        elif any(b < a - slack for a, b in zip(sorted(sizes)[::-1], sorted(new.sizes[name])[::-1], strict=False)):
            found.append(f"smaller: {name}")
    for was, now in zip(old.ticks, new.ticks, strict=True):
        if len(now) < min(2, len(was)) or (was and min(now) < min(was)):
            found.append("fewer than two ticks, or smaller ones")
    return found + [
        f"merged: {kind}" for kind, looks in old.looks.items() if len(new.looks[kind]) < min(len(looks), 20)
    ]
