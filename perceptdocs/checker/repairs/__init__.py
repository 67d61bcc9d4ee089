"""Mends a chart: one search, one test of harm, and a folder for each format that carries out the remedies."""
