"""The float implementations under test, each behind one small interface."""
