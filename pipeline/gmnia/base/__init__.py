"""What every other part may use: errors, records, the shipped files, and the machine."""
