"""What every folder shares: errors, stored tables and their notes, and operations on months."""
