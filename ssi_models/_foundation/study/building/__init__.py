"""What stands on the first footing of `model: foundation`, and the springs that stand for its soil."""
