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
  - Tutorial: tutorial.md
  - A year's work:
      - Step by step: manual/year.md
      - Importing: manual/your-report.md
      - Adopting your text: manual/adopt.md
      - What is still to write: manual/writing.md
      - Review recommendations: manual/reviews.md
      - Checking a submission: manual/check.md
      - What changed: manual/diff.md
  - Reference:
      - Your data:
          - Data format: manual/data.md
          - Your own workbooks: manual/own-workbooks.md
          - Four methods: manual/examples.md
          - Units: manual/units.md
          - Formulas: manual/formulas.md
          - Factors for many categories: manual/shared-factors.md
          - The guidebook's factors: manual/guidebook.md
          - Imported and calculated figures: manual/own-figures.md
      - The report:
          - Templates: manual/templates.md
          - The overview pages: manual/pages.md
          - Methods and conventions: manual/methods.md
          - Uncertainty: manual/uncertainty.md
          - Projections: manual/projections.md
          - Reduction commitments: manual/compliance.md
          - Appendices: manual/appendices.md
          - Confidentiality: manual/confidentiality.md
          - Charts: manual/charts.md
      - Publishing:
          - The site: manual/site.md
          - PDF and Word: manual/documents.md
          - The Annex I workbook: manual/workbook.md
      - The program:
          - Commands: manual/commands.md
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
