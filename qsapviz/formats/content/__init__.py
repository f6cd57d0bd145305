"""What a reading finds: a network or a matrix, and the weights among its attributes."""
