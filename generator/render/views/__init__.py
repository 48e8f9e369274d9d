"""What templates see. A view holds only public figures, and gives out only views and plain values."""
