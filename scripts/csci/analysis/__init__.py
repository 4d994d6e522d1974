"""From scores to numbers: functions from frames to frames, which store all that is reported."""
