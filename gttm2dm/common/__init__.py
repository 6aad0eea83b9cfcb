"""What every layer needs: errors, limits, and careful reading and writing of files."""
