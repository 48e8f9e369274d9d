"""Which steps in the data the events of the notes explain."""
