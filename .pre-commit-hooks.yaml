- id: perceptdocs-check
  name: perceptdocs check
  description: Fails on charts that the chosen readers cannot see.
  entry: perceptdocs check
  language: python
  files: \.(vl\.json|vg\.json|svg|pdf|pptx|ppsx|pptm|odp|docx|odt|ipynb|png|jpe?g|webp|tiff?|avif|bmp|gif)$
  require_serial: true
