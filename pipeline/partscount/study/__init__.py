"""study.toml and the files beside it, read into a frozen `Study`."""
