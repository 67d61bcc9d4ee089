"""Custom properties for CSS."""

from perceptdocs.rules.themes.design import Design


def sheet(design: Design) -> str:
    unit, width = design.canvas.unit, design.canvas.width
    sizes = (design.pt if unit == "pt" else design.px) | ({"width": width} if width else {})
    properties = {name: f"{size:g}{unit}" for name, size in sizes.items()}
    properties |= {f"{name}-color": paint for name, paint in design.colors.items()}
    for index, (paint, dash) in enumerate(design.series, 1):
        lengths = " ".join(f"{part * sizes['line-width']:g}{unit}" for part in dash)
        properties |= {f"series-{index}": paint, f"series-{index}-dash": lengths or "none"}
    lines = "".join(f"  --chart-{name}: {text};\n" for name, text in properties.items())
    return f"/* {design.about} */\n:root {{\n{lines}}}\n"
