"""Working through streams: in batches, and into files that are never half written."""
