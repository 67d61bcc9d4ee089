"""The colours of the site's own charts, and what each becomes on the dark theme."""

INK, MUTED, GRID = "#1f2933", "#55606b", "#cccccc"
BLUE, ORANGE, GREEN = "#0072b2", "#d55e00", "#00805e"
PALE_BLUE, MID_BLUE, PALE_GRAY = "#b9dbef", "#7db8dc", "#e4e6e9"
DECADES = ["#e8a800", "#93ac2c", "#3fa06c", "#21889a", "#2c66ad", "#44358c", "#2b0230"]

DARK_BACKGROUND = "#1e2129"
ON_DARK = {
    INK: "#e8eaed",
    MUTED: "#aeb6bf",
    GRID: "#4b4d54",
    BLUE: "#56b4e9",
    ORANGE: "#f5a03c",
    GREEN: "#f0e442",
    PALE_BLUE: "#2a526c",
    MID_BLUE: "#33739b",
    PALE_GRAY: "#353942",
} | dict(zip(DECADES, ["#fffbd0", "#e6e050", "#8fcc50", "#45b58f", "#3a9cb0", "#4a7ad8", "#7a3ff0"], strict=True))


def dark_css() -> str:
    """Attribute selectors restyle the prebuilt SVG and the live chart alike."""
    rules = (
        f'.chart:not(.stimulus) [{paint}="{light}"]{{{paint}:light-dark({light},{dark})}}\n'
        for light, dark in ON_DARK.items()
        for paint in ("fill", "stroke")
    )
    return "".join(rules)
