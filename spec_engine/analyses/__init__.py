"""What an analysis is: its block, its plan of solver nodes, its results and its exhibits. It knows no discipline."""
