"""The rules of `iir check`. Each is a function that yields findings."""
