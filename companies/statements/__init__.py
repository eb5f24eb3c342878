"""Financial statements: lines, periods, signs, units and identities. It needs no Django."""
