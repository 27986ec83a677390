"""From a case to a result: LBA, imperfections and GMNIA. Nothing here knows a family by name."""
