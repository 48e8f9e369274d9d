"""The anchors of a chapter's standard sections. A part's have its name before these."""

SECTION_ANCHORS = (
    "methodology",
    "activity-data",
    "emission-factors",
    "emission-trends",
    "completeness",
    "recalculations",
    "uncertainties",
    "planned-improvements",
)
