"""The vocabulary that every stage shares: structures, failure laws and the handbook basis."""
