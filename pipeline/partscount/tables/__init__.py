"""Users' files as rows of text, whatever saved them. BOMs, libraries and lifetimes are all read through here."""
