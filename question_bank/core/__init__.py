"""The working: formulas, steps, rounding routes, answer fields and mistakes."""
