"""The mathematics: arrays in, frozen results out. It knows nothing of aircraft or files."""
