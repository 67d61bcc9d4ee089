"""The Altair charts of the site, one module per chapter."""
