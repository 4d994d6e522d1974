"""The one table of the method's stages, and the study that runs them in memory."""
