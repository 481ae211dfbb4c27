"""What both wings share: a file, its tree and provenance, and the listener for warnings."""
