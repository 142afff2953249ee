"""The parts of `.ci/platforms`."""
