"""An exercise in characters, for the drill."""
