"""Decks and text documents, which LibreOffice turns into PDFs."""
