"""The two documents: report.html and the replication paper. Neither holds firm-level data."""
