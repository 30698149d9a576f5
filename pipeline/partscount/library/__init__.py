"""Part classes with their generic rates and quality factors, from parts_db and from users' own files."""
