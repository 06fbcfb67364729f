"""The theorems by measurement. What to measure stands in each algorithm's folder `study`."""
