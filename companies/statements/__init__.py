"""What a financial statement is: lines, periods, signs, units, identities. No Django."""
