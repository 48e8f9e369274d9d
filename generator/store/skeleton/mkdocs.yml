site_name: Informative Inventory Report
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

# To put a page of your own, such as docs/preface.md, before the report, remove the "# " from these lines.
# nav:
#   - Contents: index.md
#   - preface.md
#   - report/index.md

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
