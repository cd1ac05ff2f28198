"""Reading numbers, rates, amounts and names as people write them, in files and in cells alike."""
