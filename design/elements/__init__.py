"""One module for each kind of element. Each defines `KIND`."""
