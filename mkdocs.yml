# The build copies this file beside the staged pages (docs/) and theme overrides (overrides/).
site_name: perceptdocs
site_description: For this screen, this distance and these readers, use these sizes and these colours.
copyright: MIT licence. Bundled data and libraries keep their own.

theme:
  name: material
  custom_dir: overrides
  font: false
  favicon: icon.svg
  logo: icon.svg
  features: [navigation.sections, content.code.copy]
  palette:
    - media: "(prefers-color-scheme: light)"
      scheme: default
      primary: custom
      accent: custom
      toggle: {icon: material/weather-night, name: Switch to dark mode}
    - media: "(prefers-color-scheme: dark)"
      scheme: slate
      primary: custom
      accent: custom
      toggle: {icon: material/weather-sunny, name: Switch to light mode}

extra:
  generator: false
extra_css: [css/theme.css, css/content.css, css/controls.css, css/dark-charts.css]
extra_javascript:
  - {path: js/site.js, type: module}

markdown_extensions:
  - attr_list
  - def_list
  - md_in_html
  - tables
  - pymdownx.highlight
  - pymdownx.superfences
  - toc: {toc_depth: 2}

validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

nav:
  - Home: index.md
  - Guidelines:
      - Fine detail: guidelines/detail-visible.md
      - Mark size: guidelines/mark-size.md
      - Colour: guidelines/color-distinct.md
      - Colour scales: guidelines/color-order.md
      - Heatmap cells: guidelines/rotated-line-cell.md
      - Balanced channels: guidelines/salience-balance.md
      - Orientation: guidelines/orientation-levels.md
      - Gridlines: guidelines/grid-strength.md
      - Labels: guidelines/text-legible.md
      - Room for labels: guidelines/text-clear.md
      - Cheat sheet: cheat-sheet.md
  - Tools:
      - Preview your chart: tools/preview.md
      - True size: tools/true-size.md
      - Themes: tools/themes.md
  - Reference:
      - Displays: displays.md
      - Evidence: evidence.md
      - Glossary: glossary.md
  - Manual:
      - A talk: manual/talk.md
      - A figure for a paper: manual/paper.md
      - Checking charts: manual/check.md
      - Settings for a team: manual/configuration.md
      - Heatmaps: manual/heatmap.md
      - Your own tables: manual/tables.md
      - Using rules.json: manual/bundle.md
      - Commands and Python: manual/reference.md
      - Building the site: manual/building.md
      - Performance: manual/performance.md
      - Contributing: manual/contributing.md
      - Notices: notices.md
