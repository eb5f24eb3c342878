"""Tables of many companies, wide or long, in a sheet of any format."""
