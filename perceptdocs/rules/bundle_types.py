"""The shape of rules.json: one definition for validation and for rules.schema.json."""

from typing import Annotated, Any, Literal

from pydantic import BaseModel, ConfigDict, Field, TypeAdapter, model_validator
from pydantic.json_schema import GenerateJsonSchema

from perceptdocs.rules.limit_types import AgeLimits

Positive = Annotated[float, Field(gt=0)]
Share = Annotated[float, Field(ge=0, le=1)]
NonEmpty = Annotated[str, Field(min_length=1)]
Version = Annotated[str, Field(pattern=r"^\d+\.\d+\.\d+$")]
Basis = Literal["measured", "derived", "standard", "judgement"]


def _published_name(name: str) -> str:
    """The prefix tells a record from the package's own type of that name. The schema has no need of it."""
    return name.removeprefix("Bundled")


class Record(BaseModel):
    # Unknown keys stay valid, so that a saved schema accepts later minor versions.
    # Keys added since 1.0.0 have a default, so that this schema accepts earlier ones.
    model_config = ConfigDict(
        use_attribute_docstrings=True,
        allow_inf_nan=False,
        model_title_generator=lambda model: _published_name(model.__name__),
    )


class Sourced(Record):
    basis: Basis
    source: NonEmpty
    """A key of `sources`."""
    where: NonEmpty
    """The table or section, or our reason."""


class BundledParameter(Sourced):
    value: float
    unit: NonEmpty


class BundledRule(Record):
    id: NonEmpty
    title: NonEmpty
    statement: NonEmpty
    url: NonEmpty
    """The guideline page, relative to the site's root."""
    sources: list[NonEmpty]
    parameters: dict[str, BundledParameter]


class BundledDisplay(Record):
    id: NonEmpty
    name: NonEmpty
    width_px: Annotated[int, Field(gt=0)]
    height_px: Annotated[int, Field(gt=0)]
    diagonal_in: Positive
    distance_cm: Positive
    device_pixel_ratio: Positive
    peak_cd_m2: Positive
    black_cd_m2: float
    ambient_lux: float
    reflectance: float
    gray_only: bool = False
    """It shows no colour."""
    paper: bool = False
    """It is printed, so people size it in points and millimetres."""
    source: NonEmpty
    """Where the values come from, and which are assumed."""
    device_px_per_deg: Positive
    css_px_per_deg: Positive
    finest_cpd: Positive
    """Stripes one device pixel wide."""
    reachable_contrast: Annotated[float, Field(gt=0, le=1)]
    """Michelson contrast of black against white, in the room's light."""
    limits: dict[str, AgeLimits]
    """By the oldest reader's age, at the display's own distance, on white."""


class ContrastSensitivity(Sourced):
    ages: list[Positive]
    frequencies_cpd: list[Positive]
    sensitivity: list[list[Positive]]
    """One row per age, one column per frequency."""


class PooledResponse(Sourced):
    ages: list[Positive]
    lights_cd_m2: list[Positive]
    widths_deg: list[Positive]
    line: list[list[list[Positive]]]
    """The threshold multiple at a Weber contrast of 1, by oldest age, light and width."""
    dot: list[list[list[Positive]]]


class Noticing(Record):
    """Each for L*, a* and b*."""

    base: list[Positive]
    per_short: list[float]
    per_long: list[float]


class ColorNoticing(Sourced):
    line: Noticing
    point: Noticing
    bar: Noticing


class SeriesColors(Sourced):
    light: list[NonEmpty]
    """For a background that takes black ink."""
    dark: list[NonEmpty]


class BandResponse(Sourced):
    """Kept for programs written for rules 1.0.0."""

    width_cycles: list[float]
    peak: list[float]
    local_mean: list[float]


class BundledMarkLimit(Record):
    device_px: Positive
    size_deg: Positive


class MarkLimits(Sourced):
    floor: dict[str, BundledMarkLimit]
    strict: dict[str, BundledMarkLimit | None]


class Machado(Sourced):
    protan: list[list[float]]
    """Full severity, for linear RGB."""
    deutan: list[list[float]]


class Brettel(Sourced):
    normal: list[float]
    """Use `first` where the dot product with linear RGB is not negative, else `second`."""
    first: list[list[float]]
    second: list[list[float]]


class Acuity(Sourced):
    ages: list[Positive]
    """The first year of each decade. The last has no end."""
    population_shares: list[Share]
    snellen_feet: list[Positive]
    """The lines of the eye chart: 40 stands for 20/40."""
    reads: list[list[Share]]
    """One row per decade, one column per line."""


class DichromacyShares(Sourced):
    """Of as many men as women."""

    protan: Share
    deutan: Share


class ShareWords(Sourced):
    shares: list[Share]
    words: list[NonEmpty]
    """Say a share in the words of the nearest one."""


class Tables(Record):
    contrast_sensitivity: ContrastSensitivity
    line_response: BandResponse
    mark_limits: MarkLimits
    cvd_machado: Machado
    cvd_brettel_tritan: Brettel
    pooled_response: PooledResponse | None = None
    color_noticing: ColorNoticing | None = None
    series_colors: SeriesColors | None = None
    acuity: Acuity | None = None
    dichromacy_shares: DichromacyShares | None = None
    share_words: ShareWords | None = None


class BundledSource(Record):
    short: NonEmpty
    citation: NonEmpty
    access: NonEmpty
    """How we know the work."""
    url: str | None = None
    participants: str | None = None


class Ladder(Record):
    sizes: list[Positive]
    """They repeat at each doubling and halving."""
    span: tuple[Positive, Positive]
    """The ladder runs from the first of these multiples of the label size to just under the second."""


class BundledSetup(Record):
    default_display: NonEmpty
    default_age: Positive
    ranges: dict[str, tuple[float, float]]
    """The accepted values of `age` and of each display column."""
    slide_width_pt: Positive | None = None
    """How wide the canvas `slide` is drawn."""
    width_range: tuple[float, float] | None = None
    """The accepted widths of a chart: in its canvas's unit as drawn, and in CSS px as shown."""
    room_from_cm: Positive | None = None
    """From this distance, the readers of a screen are the back row of a room."""
    front_row_share: Share | None = None
    """The distance of that room's front row, over that of its back row."""
    ladder: Ladder | None = None
    """The label sizes in `reach`."""


class BundledUnmet(Record):
    message: NonEmpty
    """What cannot be met, and what would help."""
    limits: list[NonEmpty]
    """The paths of the limits that are then only the nearest miss. Do not show those as advice."""


class Bundle(Record):
    """The perceptdocs rules, their evidence, and precomputed limits for each display."""

    schema_version: Version
    rules_version: Version
    rules: list[BundledRule]
    displays: list[BundledDisplay]
    tables: Tables
    setup: BundledSetup
    extrapolations: dict[str, NonEmpty]
    unmet: dict[str, BundledUnmet] = {}
    reasons: dict[Version, list[NonEmpty]] = {}
    """Why results moved, by rules version."""
    sources: dict[str, BundledSource]

    @model_validator(mode="after")
    def _sources_exist(self) -> "Bundle":
        cited = [p.source for rule in self.rules for p in rule.parameters.values()]
        cited += [key for rule in self.rules for key in rule.sources]
        cited += [table.source for _, table in self.tables if table]
        if unknown := set(cited) - set(self.sources):
            raise ValueError(f"cites sources that it does not list: {', '.join(sorted(unknown))}")
        return self


class _PublishedSchema(GenerateJsonSchema):
    def normalize_name(self, name: str) -> str:
        return super().normalize_name(_published_name(name))


def json_schema(document_type: Any) -> dict[str, Any]:
    schema = TypeAdapter(document_type).json_schema(schema_generator=_PublishedSchema)
    return {"$schema": "https://json-schema.org/draft/2020-12/schema", **schema}
