"""The sequence `reducer-shaft`: from a torque to a shaft with its keys, bearings and fits."""
