site_name: iir-generator and its example report
# Pages open from a folder too, without a web server.
use_directory_urls: false

theme:
  name: material
  # With a font, every page would call an outside host.
  font: false
  features: [navigation.indexes, navigation.prune, navigation.top, navigation.footer]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: blue grey
      toggle: {icon: material/weather-night, name: Switch to dark mode}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: blue grey
      toggle: {icon: material/weather-sunny, name: Switch to light mode}

nav:
  - Start: index.md
  - Manual:
      - Your own report: manual/your-report.md
      - Adopting your text: manual/adopt.md
      - A year's work: manual/year.md
      - What is still to write: manual/writing.md
      - Your own workbooks: manual/own-workbooks.md
      - Four methods: manual/examples.md
      - Data format: manual/data.md
      - Units: manual/units.md
      - Formulas: manual/formulas.md
      - Factors for many categories: manual/shared-factors.md
      - The guidebook's factors: manual/guidebook.md
      - Imported and calculated figures: manual/own-figures.md
      - Templates: manual/templates.md
      - Methods and conventions: manual/methods.md
      - Uncertainty: manual/uncertainty.md
      - Projections: manual/projections.md
      - Reduction commitments: manual/compliance.md
      - Review recommendations: manual/reviews.md
      - Appendices: manual/appendices.md
      - Confidentiality: manual/confidentiality.md
      - Checking a submission: manual/check.md
      - What changed: manual/diff.md
      - Commands: manual/commands.md
      - The overview pages: manual/pages.md
      - Charts: manual/charts.md
      - The site: manual/site.md
      - PDF and Word: manual/documents.md
      - The Annex I workbook: manual/workbook.md
      - Limits and speed: manual/limits.md
      - Architecture: manual/architecture.md
  # The plugin puts the whole report in place of this entry.
  - Example report: report/index.md

plugins: [search, iir]
extra_css: [report/assets/report.css]
extra_javascript: [report/assets/report.js]

validation:
  anchors: warn

markdown_extensions:
  - admonition
  - attr_list
  - footnotes
  - tables
  - pymdownx.details
  - pymdownx.superfences
  - toc: {permalink: true, toc_depth: 3}
