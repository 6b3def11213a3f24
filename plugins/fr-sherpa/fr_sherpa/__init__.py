"""Models for Sherpa 3: a UFO that keeps to what its converter translates correctly."""
