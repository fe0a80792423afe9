"""What the methods share. Internal, except for the result type, which is `dogfish.Result`."""
