"""The sequence `course-project`: a drive from its motor to the shafts of its reducer."""
