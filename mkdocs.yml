# The build copies this file beside the staged pages (docs/), the theme (theme/) and its hooks.
site_name: perceptdocs
site_description: For this screen, this distance and these readers, use these sizes and these colours.
copyright: MIT licence. Bundled data and libraries keep their own.

theme:
  name: null
  custom_dir: theme
  static_templates: [404.html]
hooks: [hooks.py]
plugins: []

markdown_extensions:
  - attr_list
  - def_list
  - md_in_html
  - tables
  - pymdownx.highlight: {pygments_lang_class: true}
  - pymdownx.superfences
  - toc: {toc_depth: 2}

validation:
  anchors: warn
  omitted_files: warn
  unrecognized_links: warn

nav:
  - Home: index.md
  - Your numbers:
      - For the web: for/web.md
      - For a talk: for/talk.md
      - For print: for/print.md
  - Guidelines:
      - All guidelines: guidelines.md
      # The build lists the rules here.
  - Cheat sheet: cheat-sheet.md
  - Tools:
      - Check a palette: tools/palette.md
      - Preview your chart: tools/preview.md
      - Get a theme: tools/themes.md
      - True size: tools/true-size.md
  - Evidence:
      - Evidence: evidence.md
      - Displays: displays.md
      - Glossary: glossary.md
  - Manual:
      - A talk: manual/talk.md
      - A figure for a paper: manual/paper.md
      - Checking charts: manual/check.md
      - Accuracy and blind spots: manual/accuracy.md
      - Settings for a team: manual/configuration.md
      - Heatmaps: manual/heatmap.md
      - Your own tables: manual/tables.md
      - Using rules.json: manual/bundle.md
      - Commands and Python: manual/reference.md
      - Building the site: manual/building.md
      - Performance: manual/performance.md
      - Contributing: manual/contributing.md
      - Notices: notices.md
