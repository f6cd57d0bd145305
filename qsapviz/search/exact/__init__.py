"""The exact search: branch and bound, and toulbar2 as a second engine."""
